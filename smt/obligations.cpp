#include "smt/obligations.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "core/print.h"
#include "eval/unsupported.h"

namespace rslc::smt {
namespace {

using core::DeclKind;
using core::Definition;
using core::ExprKind;
using core::Ref;
using core::Type;
using core::TypeKind;
using eval::Symbolic;
using eval::Term;
using eval::Unsupported;

struct Kind {
  std::string_view name;
  std::string_view inId;
};

namespace kinds {
constexpr Kind argument{"argument-subtype", "argument"};
constexpr Kind precondition{"precondition", "pre"};
constexpr Kind operands{"operator-precondition", "operator"};
constexpr Kind coverage{"case-coverage", "case"};
constexpr Kind result{"result-subtype", "result"};
constexpr Kind constant{"constant-subtype", "value"};
constexpr Kind initial{"initial-subtype", "initial"};
constexpr Kind postcondition{"postcondition", "post"};
constexpr Kind solution{"solution-exists", "solution"};
constexpr Kind inhabited{"subtype-not-empty", "inhabited"};
constexpr Kind termination{"termination", "termination"};
constexpr Kind claim{"claim", "claim"};
constexpr Kind implementation{"implementation", "implementation"};
constexpr Kind rest{"not-generated", "rest"};
}  // namespace kinds

/// A function being entered with any arguments that it is meant for.
struct Entered {
  std::vector<Term> arguments;
  const Type* result;
};

Entered enter(core::Program& program, Symbolic& symbolic, Ref ref) {
  const auto& definition = ref.decl->as<Definition>();
  Entered entered{{}, program.typeOf(ref)};
  for (const core::Pattern* parameters : definition.parameters) {
    const Type* function = program.unfold(entered.result);
    entered.arguments.push_back(symbolic.forAll(*parameters, function->part(0)));
    entered.result = function->part(1);
  }
  if (definition.pre != nullptr) symbolic.assume(symbolic.evaluate(*definition.pre));
  return entered;
}

const core::Value& onlyValue(const Definition& definition) {
  if (definition.values.size() > 1)
    throw Unsupported{definition.span, eval::notYet("product bindings without a value")};
  return *definition.values[0];
}

/// That some value of the type meets the definition's postcondition or restriction.
Term someSolution(core::Program& program, Symbolic& symbolic, Ref ref, const Type* type) {
  const auto& definition = ref.decl->as<Definition>();
  return symbolic.quantified(ExprKind::Exists, [&] {
    if (definition.post != nullptr) {
      symbolic.forAll(*definition.result, type);
      return symbolic.evaluate(*definition.post);
    }
    const core::Value& value = onlyValue(definition);
    symbolic.substitute(
        {ref.place, &value},
        symbolic.forAll(*program.make.bind(program.make.local(value.name, value.span, type)), type));
    return symbolic.evaluate(*definition.restriction);
  });
}

class Generator {
public:
  Generator(core::Program& program, Symbols& symbols, Recursion& recursion)
      : program_(program), symbols_(symbols), recursion_(recursion) {}

  void addModule(const core::Module& module) {
    for (const core::Module* formal : module.formals) addModule(*formal);
    if (module.index != nullptr) addMember(*module.index, false);
    for (const core::Decl* member : module.members)
      withStack([&] { addMember(*member, module.kind == DeclKind::Theory); });
  }

  std::vector<Obligation> obligations;

private:
  Obligation& add(const Kind& kind, Span span, std::string requirement, Term formula,
                  std::string reason = "") {
    const std::string stem = fmt::format("{}.{}", pathOf(*source_), kind.inId);
    return obligations.emplace_back(Obligation{fmt::format("{}.{}", stem, ++counts_[stem]), kind.name, span,
                                               std::move(requirement), formula, std::move(reason), source_});
  }

  std::string show(const Type* type) const {
    return core::Printer(program_, source_->home).limitTo(100).type(type);
  }

  void hear(const eval::Condition& condition) {
    const auto raise = [&](const Kind& kind, std::string_view words) {
      add(kind, condition.span, fmt::format(fmt::runtime(words), condition.demandedBy), condition.formula);
    };
    switch (condition.kind) {
      case eval::Condition::Kind::Argument:
        return raise(kinds::argument, "the argument of `{}` must be in its type");
      case eval::Condition::Kind::Precondition:
        return raise(kinds::precondition, "the precondition of `{}` must hold");
      case eval::Condition::Kind::Coverage: return raise(kinds::coverage, "a branch of this `{}` must match");
      case eval::Condition::Kind::Operator:
        return raise(kinds::operands, condition.demandedBy == "**" ? "the operands of `{}` must have a power"
                                                                   : "the divisor of `{}` must not be zero");
    }
  }

  void addMember(const core::Decl& decl, bool inTheory) {
    const bool isModule =
        decl.kind == DeclKind::Scheme || decl.kind == DeclKind::Object || decl.kind == DeclKind::Theory;
    if (isModule) return addModule(decl.as<core::Module>());
    source_ = &decl;
    Symbolic symbolic(program_, symbols_, decl.home,
                      [&](const eval::Condition& condition) { hear(condition); });
    try {
      generate(symbolic, decl, inTheory);
    } catch (const Unsupported& problem) {
      // A construct that lies in another definition is no place for this one's obligation.
      const bool own = problem.span.begin >= decl.span.begin && problem.span.end <= extentOf(decl);
      const bool axiom = decl.kind == DeclKind::Axiom;
      add(axiom ? kinds::claim : kinds::rest, own ? problem.span : decl.span,
          axiom ? "this axiom must hold" : "this definition must keep to its types and preconditions",
          nullptr, problem.reason);
    }
    if (decl.kind == DeclKind::Definition && mustTerminate(decl.as<Definition>())) {
      add(kinds::termination, decl.span, fmt::format("the recursion of `{}` must end", decl.name.text()),
          nullptr, "rslc does not prove termination yet");
    }
  }

  static uint32_t extentOf(const core::Decl& decl) {
    if (decl.kind == DeclKind::Axiom) return decl.as<core::Statement>().expr->span.end;
    uint32_t end = decl.span.end;
    if (decl.kind != DeclKind::Definition) return end;
    const auto& definition = decl.as<Definition>();
    for (const core::Expr* part :
         {definition.body, definition.restriction, definition.post, definition.pre}) {
      if (part != nullptr) end = std::max(end, part->span.end);
    }
    return end;
  }

  bool mustTerminate(const Definition& definition) {
    const Type* type = definition.type;
    for (size_t i = 1; i < definition.parameters.size(); ++i) type = program_.unfold(type)->part(1);
    const bool partial =
        type->is(TypeKind::Function) && !type->structure->narrow && definition.pre == nullptr;
    return !partial && definition.body != nullptr && recursion_.isRecursive(definition.self());
  }

  void generate(Symbolic& symbolic, const core::Decl& decl, bool inTheory) {
    switch (decl.kind) {
      case DeclKind::Abbreviation:
      case DeclKind::Channel: return addType(symbolic, decl.type);
      case DeclKind::Sort:
        for (const core::Constructor& constructor : decl.as<core::Sort>().constructors) {
          for (const core::Field& field : constructor.fields) addType(symbolic, field.type);
        }
        return;
      case DeclKind::Variable:
        addType(symbolic, decl.type);
        if (const core::Expr* initial = decl.as<core::Variable>().initial)
          addValue(symbolic, kinds::initial, "initial value", *initial, decl.type);
        return;
      case DeclKind::Definition: return addDefinition(symbolic, decl.as<Definition>());
      case DeclKind::Axiom: {
        Term formula = symbolic.scoped([&] { return symbolic.evaluate(*decl.as<core::Statement>().expr); });
        add(kinds::claim, decl.span, "this axiom must follow from the definitions", formula).mayBeAssumption =
            !inTheory;
        return;
      }
      case DeclKind::System: throw Unsupported{decl.span, "rslc proves nothing about transition systems"};
      case DeclKind::Instance:
        if (decl.as<core::Instance>().actuals.empty()) return;
        [[fallthrough]];
      case DeclKind::Relation:
        add(kinds::implementation, decl.span,
            decl.kind == DeclKind::Instance ? "the actual parameters must implement the formal ones"
                                            : "the implementation relation must hold",
            nullptr, "rslc does not generate implementation conditions yet");
        return;
      default: return;
    }
  }

  void addType(Symbolic& symbolic, const Type* type) {
    symbolic.examineRestrictions(type);
    for (std::vector<const Type*> pending = {type}; !pending.empty();) {
      const Type* next = pending.back();
      pending.pop_back();
      if (next->kind == TypeKind::Abbreviation) continue;
      pending.insert(pending.end(), next->parts.rbegin(), next->parts.rend());
      if (next->kind != TypeKind::Subtype) continue;
      const auto& restriction = next->ref.decl->as<core::Restriction>();
      Term formula = symbolic.quantified(ExprKind::Exists, [&] {
        symbolic.forAll(*restriction.binding, next->parts[0]);
        return symbolic.quietly(*restriction.predicate);
      });
      add(kinds::inhabited, restriction.span, "this subtype must not be empty", formula);
    }
  }

  /// Returns the value.
  Term addValue(Symbolic& symbolic, const Kind& kind, std::string_view what, const core::Expr& expr,
                const Type* type) {
    Term value = symbolic.evaluate(expr);
    Term member = symbolic.membership(value, type);
    if (type->has(Type::HasSubtype))
      add(kind, expr.span, fmt::format("the {} must be in `{}`", what, show(type)),
          symbolic.underPath(member));
    return value;
  }

  void addDefinition(Symbolic& symbolic, const Definition& definition) {
    addType(symbolic, definition.type);
    if (definition.body == nullptr && definition.post == nullptr && definition.restriction == nullptr) return;
    const Type* type = enter(program_, symbolic, definition.self()).result;
    if (definition.body == nullptr) {
      Term solution = someSolution(program_, symbolic, definition.self(), type);
      add(kinds::solution, definition.span, "this implicit definition must have a solution",
          symbolic.underPath(solution));
      return;
    }
    const bool constant = definition.parameters.empty();
    Term value = addValue(symbolic, constant ? kinds::constant : kinds::result, constant ? "value" : "result",
                          *definition.body, type);
    if (definition.post == nullptr) return;
    symbolic.bind(*definition.result, value);
    Term post = symbolic.evaluate(*definition.post);
    add(kinds::postcondition, definition.post->span, "the postcondition must hold", symbolic.underPath(post));
  }

  core::Program& program_;
  Symbols& symbols_;
  Recursion& recursion_;
  const core::Decl* source_ = nullptr;
  std::unordered_map<std::string, size_t> counts_;
};

}  // namespace

std::vector<Obligation> obligationsOf(core::Program& program, Symbols& symbols, Recursion& recursion,
                                      bool all) {
  Generator generator(program, symbols, recursion);
  for (const core::Program::TopModule& top : program.modules) {
    if (top.named || all) generator.addModule(*top.module);
  }
  std::stable_sort(generator.obligations.begin(), generator.obligations.end(),
                   [](const Obligation& a, const Obligation& b) { return a.span.begin < b.span.begin; });
  return std::move(generator.obligations);
}

std::vector<const core::Statement*> axiomsOf(const core::Program& program) {
  std::vector<const core::Statement*> axioms;
  std::vector<const core::Module*> pending;
  for (const core::Program::TopModule& top : program.modules) pending.push_back(top.module);
  while (!pending.empty()) {
    const core::Module& module = *pending.back();
    pending.pop_back();
    pending.insert(pending.end(), module.formals.begin(), module.formals.end());
    for (const core::Decl* member : module.members) {
      if (member->kind <= DeclKind::Theory) pending.push_back(&member->as<core::Module>());
      if (member->kind == DeclKind::Axiom && module.kind != DeclKind::Theory)
        axioms.push_back(&member->as<core::Statement>());
    }
  }
  return axioms;
}

Term solutionExists(core::Program& program, Symbols& symbols, Ref definition) {
  Symbolic symbolic(program, symbols, definition.place);
  const Type* type = enter(program, symbolic, definition).result;
  return symbolic.underPath(someSolution(program, symbolic, definition, type));
}

Term contractOf(core::Program& program, Symbols& symbols, Ref ref) {
  const auto& definition = ref.decl->as<Definition>();
  Symbolic symbolic(program, symbols, ref.place);
  const Ref self{ref.place, &onlyValue(definition)};
  Term value = program.make.reference(ExprKind::Value, {}, program.typeOf(self), self);
  for (Term argument : enter(program, symbolic, ref).arguments)
    value = program.make.call({}, value, argument);
  // A function that has only a signature keeps to its result type on all of its parameter type.
  while (definition.parameters.empty() && value->type->is(TypeKind::Function)) {
    const core::Pattern* any = program.make.pattern(core::PatternKind::Wildcard, definition.span);
    value = program.make.call({}, value, symbolic.forAll(*any, value->type->part(0)));
  }
  Term fact = symbolic.membership(value, value->type);
  if (definition.post != nullptr) symbolic.bind(*definition.result, value);
  if (const core::Expr* condition = definition.post != nullptr ? definition.post : definition.restriction) {
    fact = symbolic.terms.both(fact, symbolic.quietly(*condition));
  }
  return isTrue(*fact) ? fact : symbolic.underPath(fact);
}

std::string pathOf(const core::Decl& decl) {
  const bool nameless =
      !decl.name && decl.kind == DeclKind::Definition && !decl.as<Definition>().values.empty();
  std::string path(nameless ? decl.as<Definition>().values[0]->name.text() : decl.name.text());
  if (path.empty()) path = decl.kind == DeclKind::Relation ? "relation" : "axiom";
  for (const core::Place* place = decl.home; place->site != nullptr; place = place->parent) {
    if (place->site->name) path.insert(0, std::string(place->site->name.text()) + '.');
  }
  return path;
}

}  // namespace rslc::smt
