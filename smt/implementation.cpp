#include "smt/implementation.h"

#include <fmt/core.h>

#include <algorithm>

#include "core/print.h"
#include "eval/symbolic/symbolic.h"
#include "smt/variant_laws.h"

namespace rslc::smt {
namespace {

using core::DeclKind;
using core::Definition;
using core::Place;
using core::Ref;
using eval::Condition;
using eval::Symbolic;

constexpr size_t mostMembers = 100000;

class Conditions final : public eval::Observer {
public:
  Conditions(Knowledge& knowledge, Unit& unit, eval::Oracle& oracle)
      : knowledge_(knowledge),
        program_(knowledge.program),
        terms_(knowledge.terms),
        unit_(unit),
        oracle_(oracle),
        owner_(unit.members[0]),
        relation_(owner_.decl->kind == DeclKind::Relation ? &owner_.decl->as<core::Relation>() : nullptr) {}

  void addAll() {
    if (relation_ != nullptr) {
      addObject(program_.placeOf(relation_->oldObject.object), relation_->newObject);
    } else {
      const auto& instance = owner_.decl->as<core::Instance>();
      for (size_t i = 0; i < instance.actuals.size(); ++i)
        addObject(program_.member(program_.placeOf(owner_), instance.scheme->formals[i]),
                  instance.actuals[i]);
      if (instance.actuals.empty()) return;
    }
    if (unit_.obligations.empty())
      add(relation_ != nullptr ? "the implementation relation must hold"
                               : "the actual parameters must implement the formal ones",
          {{}, terms_.truth(true)});
  }

  /// The new side must take all the arguments that the old side does. What else the old text demands is its
  /// own concern.
  size_t hear(Condition condition) override {
    const bool isCall =
        condition.kind == Condition::Kind::Argument || condition.kind == Condition::Kind::Precondition;
    if (!isCall || condition.definition.decl == nullptr || isTrue(*condition.sequent.goal))
      return Step::certain;
    add(fmt::format("`{}` must take the arguments that it gets in {}", condition.subject, topic_),
        std::move(condition.sequent));
    return unit_.obligations.size() - 1;
  }
  size_t begin(const eval::Head& head) override {
    if (isAxiom_)
      throw eval::Unsupported{head.span, "the axiom has a loop, which is not known to end in the new side"};
    return 0;
  }

private:
  Obligation& add(std::string requirement, Sequent sequent) {
    return unit_.obligations.emplace_back(Obligation{kinds::implementation,
                                                     {},
                                                     owner_.decl->span,
                                                     std::move(requirement),
                                                     owner_,
                                                     {},
                                                     std::move(sequent),
                                                     true});
  }

  /// `state` gets an evaluator for the text of the old member, and returns the goal.
  void require(Ref old, std::string requirement, const std::function<Term(Symbolic&)>& state) {
    Symbolic symbolic(terms_, knowledge_.natures, old.place, this, &oracle_);
    if (relation_ != nullptr) symbolic.readThrough(*relation_);
    try {
      std::vector<Ref> roots = {old};
      for (const Ref used : namedBy(old)) {
        const Ref given = relation_ != nullptr ? program_.substitute(*relation_, used) : used;
        if (given.decl == nullptr || isLacking(used))
          throw eval::Unsupported{{}, "it speaks of a hidden name that the new side lacks"};
        roots.push_back(given.decl->kind == DeclKind::Value ? ownerOf(given) : given);
      }
      symbolic.startFrom(roots);
      Term goal = state(symbolic);
      add(std::move(requirement), symbolic.sequent(goal));
    } catch (const eval::Unsupported& problem) {
      add(std::move(requirement), {}).result.reason = problem.reason;
    }
  }

  /// The values and variables that a member defines or names, as they are meant at its place.
  std::vector<Ref> namedBy(Ref member) {
    std::vector<Ref> named;
    for (const core::Value* value : member.decl->kind == DeclKind::Definition
                                        ? member.decl->as<Definition>().values
                                        : List<const core::Value*>())
      named.push_back(program_.view(member.place, value->self()));
    for (const core::Expr* text : textOf(*member.decl)) {
      forEachSubexpression(*text, [&](const core::Expr& part) {
        const Ref ref = isReference(part.kind) ? part.as<core::Reference>().ref : Ref{};
        if (ref.decl != nullptr && contextOf(ref.place).block == nullptr)
          named.push_back(program_.view(member.place, ref));
      });
    }
    return named;
  }

  Ref counterpart(const Place* at, const core::Decl& written) {
    const Ref ref = program_.view(at, written.self());
    return relation_ != nullptr ? program_.substitute(*relation_, ref) : ref;
  }

  /// Whether an entity of the old side has nothing in the new side to stand for it.
  bool isLacking(Ref old) {
    if (old.decl->kind == DeclKind::Value && old.decl->as<core::Value>().role == core::Value::Role::Index)
      return false;
    if (!old_->encloses(old.place)) return false;
    return relation_ == nullptr || !relation_->substitution.bindings.contains(old);
  }

  /// Whether the new side has the same text, and means the same by it.
  bool isUnchanged(Ref old) {
    std::vector<Ref> meant = namedBy(old);
    for (Ref& ref : meant) ref = relation_ != nullptr ? program_.substitute(*relation_, ref) : ref;
    std::vector<const core::Type*> types = typesIn(old);
    for (const core::Type*& type : types)
      type = relation_ != nullptr ? program_.substitute(*relation_, type) : type;
    return std::ranges::any_of(placesInNew_[old.decl], [&](const Place* place) {
      return namedBy({place, old.decl}) == meant &&
             std::ranges::equal(typesIn({place, old.decl}), types, {}, core::withoutNames,
                                core::withoutNames);
    });
  }

  /// The declared type of a member, and those that its text binds names in.
  std::vector<const core::Type*> typesIn(Ref member) {
    std::vector<const core::Type*> types;
    if (member.decl->type != nullptr && member.decl->kind != DeclKind::Sort)
      types.push_back(member.decl->type);
    for (const core::Constructor& constructor : member.decl->kind == DeclKind::Sort
                                                    ? member.decl->as<core::Sort>().constructors
                                                    : List<core::Constructor>()) {
      for (const core::Field& field : constructor.fields) types.push_back(field.type);
    }
    for (const core::Expr* text : textOf(*member.decl)) {
      forEachSubexpression(*text, [&](const core::Expr& part) {
        for (const core::Typing& typing :
             isBinder(part.kind) ? part.as<core::Binder>().typings : List<core::Typing>())
          types.push_back(typing.type);
      });
    }
    for (const core::Type*& type : types) type = program_.view(member.place, type);
    return types;
  }

  void addObject(const Place* old, const core::Actual& given) {
    old_ = old;
    placesInNew_.clear();
    const Ref object = program_.view(owner_.place, given.object);
    size_t members = 0;
    forEachMember(program_, object.decl->as<core::Module>(), program_.placeOf(object), [&](Ref member) {
      placesInNew_[member.decl].push_back(member.place);
      return ++members < mostMembers;
    });
    addIndices(given);
    members = 0;
    forEachMember(program_, old->site->as<core::Module>(), old, [&](Ref member) {
      if (!isUnchanged(member)) addMember(member);
      return ++members < mostMembers;
    });
    if (members >= mostMembers)
      add("all embedded objects must be implemented", {}).result.reason = "there are too many of them";
  }

  void addIndices(const core::Actual& given) {
    for (const core::Subscript& subscript : given.subscripts) {
      if (subscript.array == nullptr || subscript.value == nullptr) continue;
      topic_ = fmt::format("the index of `{}`", subscript.array->name.text());
      require(owner_, topic_ + " must be in its type", [&](Symbolic& symbolic) {
        for (const core::Subscript& outer : given.subscripts) {
          for (const core::Typing& typing : outer.typings)
            symbolic.forAll(*typing.binding, symbolic.viewed(typing.type));
        }
        return symbolic.membership(symbolic.evaluate(*subscript.value),
                                   symbolic.viewed(subscript.array->type));
      });
    }
  }

  void addMember(Ref old) {
    const core::Decl& decl = *old.decl;
    topic_ = decl.kind != DeclKind::Axiom ? fmt::format("the definition of `{}`", decl.name.text())
             : decl.name                  ? fmt::format("the axiom `{}`", decl.name.text())
                                          : "an axiom";
    isAxiom_ = decl.kind == DeclKind::Axiom;
    switch (decl.kind) {
      case DeclKind::Axiom:
        return require(old, topic_ + " must hold",
                       [&](Symbolic& symbolic) { return symbolic.claim(*decl.as<core::Statement>().expr); });
      case DeclKind::Definition: return addDefinition(old);
      case DeclKind::Sort:
        if (isPresent(old.place, decl)) addVariant(old);
        return;
      case DeclKind::Variable:
      case DeclKind::Channel:
        if (!isPresent(old.place, decl)) return;
        addEqualTypes(old, program_.typeOf(counterpart(old.place, decl)));
        if (decl.kind == DeclKind::Variable) addInitialValue(old);
        return;
      case DeclKind::Abbreviation:
        if (!isLacking(program_.view(old.place, decl.self())))
          addEqualTypes(old, program_.typeOf(counterpart(old.place, decl)));
        return;
      default: return;
    }
  }

  bool isPresent(const Place* at, const core::Decl& written) {
    if (counterpart(at, written).decl != nullptr && !isLacking(program_.view(at, written.self())))
      return true;
    add(fmt::format("the hidden `{}` must have a namesake", written.name.text()), {{}, terms_.truth(false)});
    return false;
  }

  void addDefinition(Ref old) {
    const auto& definition = old.decl->as<Definition>();
    if (!std::ranges::all_of(definition.values,
                             [&](const core::Value* value) { return isPresent(old.place, *value); }))
      return;
    const bool mustEnd = !definition.isSignature() || !eval::mayDiverge(program_, definition);
    if (!mustEnd && !program_.typeOf(old)->part(1)->has(core::Type::HasSubtype)) return;
    const Ref given = ownerOf(counterpart(old.place, *definition.values[0]));
    if (!eval::mayDiverge(program_, definition) && given.decl->kind == DeclKind::Definition &&
        given.decl->as<Definition>().isSignature() &&
        eval::mayDiverge(program_, given.decl->as<Definition>())) {
      add(fmt::format("`{}` must return wherever it did", definition.values[0]->name.text()), {})
          .result.reason = "the new side declares it partial, and gives it no contract";
      return;
    }
    const size_t before = unit_.obligations.size();
    require(old,
            fmt::format("`{}` must {}", definition.values[0]->name.text(),
                        definition.isSignature() ? "be in its old type" : "be as its old definition says"),
            [&](Symbolic& symbolic) { return symbolic.implementation(definition); });
    Obligation& last = unit_.obligations.back();
    if (!mustEnd) last.origin = Condition::Kind::Result;
    if (unit_.obligations.size() == before + 1 && last.sequent.goal != nullptr &&
        isTrue(*last.sequent.goal) && (!mustEnd || knowledge_.thatMayNotEnd(last.sequent.callees).empty()))
      unit_.obligations.pop_back();
  }

  void addEqualTypes(Ref old, const core::Type* given) {
    for (const bool fromOld : {true, false}) {
      const size_t before = unit_.obligations.size();
      require(old,
              fmt::format("each value of the {} type of `{}` must be in the {} one", fromOld ? "old" : "new",
                          old.decl->name.text(), fromOld ? "new" : "old"),
              [&](Symbolic& symbolic) {
                const core::Type* wanted = symbolic.viewed(old.decl->type);
                if (withoutNames(wanted) == withoutNames(given)) return terms_.truth(true);
                const core::Type* type = fromOld ? wanted : given;
                return symbolic.membership(
                    symbolic.forAll(*program_.make.bind(terms_.local("x", type)), type),
                    fromOld ? given : wanted);
              });
      if (Term goal = unit_.obligations.back().sequent.goal;
          unit_.obligations.size() > before && goal != nullptr && isTrue(*goal))
        unit_.obligations.pop_back();
    }
  }

  void addInitialValue(Ref old) {
    const core::Expr* wanted = old.decl->as<core::Variable>().initial;
    if (wanted == nullptr) return;
    const Ref given = counterpart(old.place, *old.decl);
    require(old, fmt::format("`{}` must keep its initial value", old.decl->name.text()),
            [&](Symbolic& symbolic) {
              const core::Expr* initial = given.decl->as<core::Variable>().initial;
              Symbolic other(terms_, knowledge_.natures, given.place);
              const core::Type* type = program_.typeOf(given);
              Term value = initial != nullptr
                               ? other.closedValue([&] { return other.evaluate(*initial); })
                               : symbolic.forAll(*program_.make.bind(terms_.local("initial", type)), type);
              if (value == nullptr)
                throw eval::Unsupported{{}, "rslc cannot state the new initial value as a formula"};
              return terms_.equal(value, symbolic.evaluate(*wanted));
            });
  }

  bool isSameType(const core::Type* old, const core::Type* given) {
    if (relation_ != nullptr) old = program_.substitute(*relation_, old);
    return withoutNames(old) == withoutNames(given) ||
           ((old->traits | given->traits) & core::Type::HasSubtype) == 0;
  }

  /// Whether the new type is a variant whose constructors and their functions stand one for one for the old
  /// ones.
  bool isSameVariant(Ref old) {
    const auto& variant = old.decl->as<core::Sort>();
    const Ref given = counterpart(old.place, variant);
    if (given.decl->kind != DeclKind::Sort || knowledge_.natures.equated.contains(*given.decl)) return false;
    const List<core::Constructor> others = given.decl->as<core::Sort>().constructors;
    const auto corresponds = [&](const core::Value* mine, const core::Value* theirs) {
      return mine == nullptr || counterpart(old.place, *mine) == Ref{given.place, theirs};
    };
    const auto sameField = [&](const core::Field& a, const core::Field& b) {
      return corresponds(a.destructor, b.destructor) && corresponds(a.reconstructor, b.reconstructor) &&
             isSameType(program_.view(old.place, a.type), program_.view(given.place, b.type));
    };
    return std::ranges::equal(
        variant.constructors, others, [&](const core::Constructor& a, const core::Constructor& b) {
          return (a.value == nullptr) == (b.value == nullptr) && corresponds(a.value, b.value) &&
                 std::ranges::equal(a.fields, b.fields, sameField);
        });
  }

  void addVariant(Ref old) {
    const auto& variant = old.decl->as<core::Sort>();
    if (variant.constructors.empty() || isSameVariant(old)) return;
    for (const Law& law : lawsOf(terms_, variant))
      require(old, law.requirement, [&](Symbolic& symbolic) { return symbolic.claim(*law.axiom); });
  }

  Knowledge& knowledge_;
  core::Program& program_;
  eval::Terms& terms_;
  Unit& unit_;
  eval::Oracle& oracle_;
  Ref owner_;
  const core::Relation* relation_;

  /// The old object at hand, and where the new one has each of its members.
  const Place* old_ = nullptr;
  std::unordered_map<const core::Decl*, std::vector<const Place*>> placesInNew_;
  /// The old member at hand, in words.
  std::string topic_;
  bool isAxiom_ = false;
};

}  // namespace

void addImplementationConditions(Knowledge& knowledge, Unit& unit, eval::Oracle& oracle) {
  Conditions(knowledge, unit, oracle).addAll();
}

}  // namespace rslc::smt
