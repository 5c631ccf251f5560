#include "smt/variant_laws.h"

#include <fmt/core.h>

#include <algorithm>

namespace rslc::smt {
namespace {

using core::ExprKind;
using eval::Term;

class Laws {
public:
  Laws(eval::Terms& terms, const core::Sort& variant)
      : terms_(terms), make_(terms.make), variant_(variant), type_(terms.program.typeOf(variant.self())) {}

  std::vector<Law> all() {
    const List<core::Constructor> constructors = variant_.constructors;
    for (size_t i = 0; i < constructors.size(); ++i) {
      if (constructors[i].value == nullptr) continue;
      addFieldLaws(constructors[i]);
      for (const core::Constructor& other : constructors.first(i)) {
        if (other.value != nullptr) addDisjointness(other, constructors[i]);
      }
    }
    if (std::ranges::none_of(
            constructors, [](const core::Constructor& constructor) { return constructor.value == nullptr; }))
      addInduction();
    return std::move(laws_);
  }

private:
  /// A constructor, applied to variables.
  struct Made {
    std::vector<core::Typing> typings;
    std::vector<Term> fields;
    Term value;
  };

  Term apply(const core::Value& function, List<Term> arguments) {
    Term name = make_.reference(ExprKind::Value, variant_.span, function.type, function.self());
    return arguments.empty() ? name : make_.call(variant_.span, name, make_.tuple({}, arguments));
  }

  Term variable(std::string_view name, const core::Type* type, std::vector<core::Typing>& typings) {
    typings.push_back({make_.bind(terms_.local(name, type)), type});
    return terms_.use(typings.back().binding->local);
  }

  Made madeBy(const core::Constructor& constructor) {
    Made made;
    for (const core::Field& field : constructor.fields)
      made.fields.push_back(variable("a", field.type, made.typings));
    made.value = apply(*constructor.value, made.fields);
    return made;
  }

  Term forAll(List<core::Typing> typings, Term body) {
    return terms_.quantified(ExprKind::All, typings, body);
  }

  void addDisjointness(const core::Constructor& first, const core::Constructor& second) {
    const Made a = madeBy(first);
    const Made b = madeBy(second);
    laws_.push_back(
        {fmt::format("`{}` and `{}` must differ", first.value->name.text(), second.value->name.text()),
         forAll(a.typings, forAll(b.typings, terms_.negation(terms_.equal(a.value, b.value))))});
  }

  void addFieldLaws(const core::Constructor& constructor) {
    for (size_t i = 0; i < constructor.fields.size(); ++i) {
      const core::Field& field = constructor.fields[i];
      if (field.destructor != nullptr) {
        const Made made = madeBy(constructor);
        laws_.push_back(
            {fmt::format("`{}` must give back its field", field.destructor->name.text()),
             forAll(made.typings, terms_.equal(apply(*field.destructor, {&made.value, 1}), made.fields[i]))});
      }
      if (field.reconstructor != nullptr) {
        Made made = madeBy(constructor);
        made.fields[i] = variable("b", field.type, made.typings);
        laws_.push_back({fmt::format("`{}` must replace its field", field.reconstructor->name.text()),
                         forAll(made.typings, terms_.equal(apply(*field.reconstructor,
                                                                 std::array{made.fields[i], made.value}),
                                                           apply(*constructor.value, made.fields)))});
      }
    }
  }

  /// Without recursion, it is enough that some constructor makes each value.
  void addInduction() {
    std::vector<core::Typing> outer;
    std::vector<core::Typing> inner;
    Term property = variable("p", terms_.types.function(type_, terms_.types.boolean, nullptr, true), outer);
    Term each = variable("x", type_, inner);
    Term steps = terms_.truth(true);
    Term covered = terms_.truth(false);
    bool isRecursive = false;
    for (const core::Constructor& constructor : variant_.constructors) {
      const Made made = madeBy(constructor);
      Term hypotheses = terms_.truth(true);
      for (Term field : made.fields) {
        if (field->type->maximal == type_)
          hypotheses = terms_.both(hypotheses, make_.call({}, property, field));
      }
      isRecursive = isRecursive || !isTrue(*hypotheses);
      steps = terms_.both(
          steps, forAll(made.typings, terms_.implies(hypotheses, make_.call({}, property, made.value))));
      covered = terms_.either(
          covered, terms_.quantified(ExprKind::Exists, made.typings, terms_.equal(each, made.value)));
    }
    laws_.push_back({fmt::format("the constructors of `{}` must make all its values", variant_.name.text()),
                     isRecursive
                         ? forAll(outer, terms_.implies(steps, forAll(inner, make_.call({}, property, each))))
                         : forAll(inner, covered)});
  }

  eval::Terms& terms_;
  core::ExprFactory& make_;
  const core::Sort& variant_;
  const core::Type* type_;
  std::vector<Law> laws_;
};

}  // namespace

std::vector<Law> lawsOf(eval::Terms& terms, const core::Sort& variant) { return Laws(terms, variant).all(); }

}  // namespace rslc::smt
