#include "smt/obligations.h"

#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "core/print.h"
#include "smt/contracts.h"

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

/// A partial function without a precondition promises nothing. For a constant, this is false.
bool mayDiverge(core::Program& program, const Definition& definition) {
  const Type* type = definition.type;
  for (size_t i = 1; i < definition.parameters.size(); ++i) type = program.unfold(type)->part(1);
  return type->is(TypeKind::Function) && !type->structure->narrow && definition.pre == nullptr &&
         definition.post == nullptr;
}

class Generator {
public:
  Generator(core::Program& program, Symbols& symbols, Dependencies& calls, Dependencies& uses)
      : program_(program), symbols_(symbols), calls_(calls), uses_(uses) {}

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
    if (decl.isModule()) return addModule(decl.as<core::Module>());
    source_ = &decl;
    Symbolic symbolic(program_, symbols_, decl.home,
                      [&](const eval::Condition& condition) { hear(condition); });
    reserveNames(symbolic, decl);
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
    if (decl.kind == DeclKind::Definition) addTermination(decl.as<Definition>());
  }

  /// A formula brings in the preconditions and subtypes of what it uses, whose names its own must not hide.
  void reserveNames(Symbolic& symbolic, const core::Decl& decl) {
    constexpr size_t nearest = 500;
    std::unordered_set<Ref> reached;
    uses_.reach(decl.self(), reached, nearest);
    for (const Ref ref : reached) {
      if (ref.decl->kind != DeclKind::Definition) continue;
      for (const core::Value* value : ref.decl->as<Definition>().values) symbolic.reserve(value->name);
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

  /// Whether a call surely returns, if the obligations of all the definitions hold.
  bool converges(Ref callee) {
    if (callee.decl->kind != DeclKind::Definition || !mayDiverge(program_, callee.decl->as<Definition>()))
      return true;
    if (callee.decl->as<Definition>().body == nullptr || calls_.isCyclic(callee)) return false;
    if (const auto known = converges_.find(callee); known != converges_.end()) return known->second;
    return converges_[callee] = std::ranges::all_of(
               calls_.usedBy(callee), [&](Ref next) { return withStack([&] { return converges(next); }); });
  }

  void addTermination(const Definition& definition) {
    if (definition.body == nullptr || mayDiverge(program_, definition)) return;
    const std::vector<Ref>& callees = calls_.usedBy(definition.self());
    const auto doubtful = std::ranges::find_if_not(callees, [&](Ref callee) { return converges(callee); });
    const bool recursive = calls_.isCyclic(definition.self());
    if (!recursive && doubtful == callees.end()) return;
    const std::string requirement =
        recursive ? fmt::format("the recursion of `{}` must end", definition.values[0]->name.text())
                  : fmt::format("the calls of the partial `{}` must end", doubtful->decl->name.text());
    add(kinds::termination, definition.span, requirement, nullptr, "rslc does not prove termination yet");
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
    if (definition.body == nullptr) {
      Term formula = solutionExists(program_, symbolic, definition.self());
      const bool circular = uses_.isCyclic(definition.self());
      add(kinds::solution, definition.span, "this implicit definition must have a solution",
          circular ? nullptr : formula, circular ? "its condition depends on what it defines" : "");
      return;
    }
    const Type* type = enter(program_, symbolic, definition.self()).result;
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
  Dependencies& calls_;
  Dependencies& uses_;
  std::unordered_map<Ref, bool> converges_;
  const core::Decl* source_ = nullptr;
  std::unordered_map<std::string, size_t> counts_;
};

}  // namespace

std::vector<Obligation> obligationsOf(core::Program& program, Symbols& symbols, Dependencies& calls,
                                      Dependencies& uses, bool all) {
  Generator generator(program, symbols, calls, uses);
  for (const core::Program::TopModule& top : program.modules) {
    if (top.named || all) generator.addModule(*top.module);
  }
  std::stable_sort(generator.obligations.begin(), generator.obligations.end(),
                   [](const Obligation& a, const Obligation& b) { return a.span.begin < b.span.begin; });
  return std::move(generator.obligations);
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
