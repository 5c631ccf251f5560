#include "typecheck/systems.h"

#include <array>

#include "base/stack.h"
#include "typecheck/access_rules.h"
#include "typecheck/expressions.h"
#include "typecheck/lookup.h"
#include "typecheck/patterns.h"
#include "typecheck/settling.h"
#include "typecheck/type_exprs.h"

namespace rslc::check {
namespace {

/// State variables are values in the system's expressions, and each has a twin for the next state.
struct StateVariable {
  const core::Local* now;
  const core::Local* next;
  const ast::VariableDefinition* syntax;
  bool input;
};

/// Binds the state in `scope`. The system was written in `home`, and is seen from `at`.
std::vector<StateVariable> bindState(Context& cx, const Scope& home, const core::Place* at,
                                     BinderScope& scope, const ast::System& system) {
  std::vector<StateVariable> state;
  for (const List<const ast::Definition*>& definitions : {system.inputs, system.variables}) {
    for (const ast::Definition* definition : definitions) {
      if (definition->kind == ast::DefinitionKind::Broken) continue;
      const auto& syntax = ast::as<ast::VariableDefinition>(*definition);
      const Type* type = cx.program.view(at, checkGenericType(cx, home, syntax.indices, *syntax.type));
      for (const ast::Name name : syntax.names) {
        if (const Table::Entry* earlier = scope.table->newest(name.symbol)) {
          cx.report(name.span, Message::Duplicate, "a variable", name.symbol)
              .note(earlier->entity.span(), Note::FirstDefinition, name.symbol);
          continue;
        }
        const StateVariable variable{
            cx.make.local(name.symbol, name.span, type),
            cx.make.local(cx.symbols.intern(fmt::format("{}'", name.symbol)), name.span, type), &syntax,
            definitions.data() == system.inputs.data()};
        for (const core::Local* local : {variable.now, variable.next}) {
          cx.define(*scope.table, local->name, Space::Value, {{}, local});
          if (!syntax.indices.empty()) cx.genericLocals.insert(local);
        }
        state.push_back(variable);
      }
    }
  }
  return state;
}

void keepReadOnly(Context& cx, const Expr& expr, Note what) {
  requireReadOnly(cx, expr, what);
  cx.observations.looseTexts.push_back(&expr);
}

class SystemChecker {
public:
  SystemChecker(Context& cx, const Scope& outer, const ast::System& syntax)
      : cx_(cx), syntax_(syntax), scope_(&outer) {
    for (const StateVariable& variable : bindState(cx, outer, cx.program.top(), scope_, syntax)) {
      byTwin_.emplace(variable.next->name, variable);
      state_.push_back(variable);
    }
  }

  void run() {
    for (const StateVariable& variable : state_) checkInitial(variable);
    for (const ast::Expr* constraint : syntax_.constraints)
      checkCondition(scope_, *constraint, Note::AConstraint);
    if (!syntax_.constraints.empty() && !syntax_.inputs.empty())
      cx_.report(syntax_.inputs[0]->span, Message::InputsWithConstraint);
    if (syntax_.relation != nullptr) {
      if (syntax_.constraints.empty()) cx_.report(syntax_.relation->span, Message::RelationNeedsConstraint);
      return checkCondition(scope_, *syntax_.relation, Note::ATransitionRelation);
    }
    for (const ast::RuleGroup* group : syntax_.groups) {
      if (const auto [first, isNew] = groups_.try_emplace(group->name.symbol, group); !isNew) {
        cx_.report(group->name.span, Message::Duplicate, "a group of rules", group->name.symbol)
            .note(first->second->name.span, Note::FirstDefinition, group->name.symbol);
      }
    }
    checkRule(scope_, *syntax_.rules);
    for (const ast::RuleGroup* group : syntax_.groups) checkGroup(*group);
  }

private:
  void checkCondition(const Scope& scope, const ast::Expr& syntax, Note what) {
    keepReadOnly(cx_, *expectBool(cx_, scope, syntax, what), what);
  }

  void checkInitial(const StateVariable& variable) {
    const core::Local& local = *variable.now;
    if (variable.syntax->initial != nullptr) {
      const Expr& initial =
          *expect(cx_, scope_, *variable.syntax->initial, local.type, {Note::RoleInitial, local.name});
      requirePure(cx_, initial, Note::AnInitialValue);
      forEachSubexpression(initial, [&](const Expr& part) {
        if (part.kind != ExprKind::Local) return;
        const core::Local* used = part.as<core::LocalUse>().local;
        const Table::Entry* state = scope_.table->newest(used->name);
        if (state == nullptr || state->entity.local != used) return;
        cx_.report(part.span, Message::NotPure, wording(Note::AnInitialValue),
                   fmt::format("this reads `{}`", used->name));
      });
    } else if (!variable.input && syntax_.constraints.empty() && syntax_.relation == nullptr) {
      cx_.report(local.span, Message::Uninitialised, local.name);
    }
  }

  void checkGroup(const ast::RuleGroup& group) {
    Progress& progress = progress_[&group];
    if (progress != Progress::Waiting) return;
    progress = Progress::Running;
    checkRule(scope_, *group.rules);
    progress = Progress::Done;
  }

  void checkGroupName(ast::Name name) {
    const auto found = groups_.find(name.symbol);
    if (found == groups_.end()) {
      cx_.report(name.span, Message::Undefined, "group of rules", name.symbol);
    } else if (progress_[found->second] == Progress::Running) {
      cx_.report(name.span, Message::CyclicGroup, name.symbol);
    } else {
      checkGroup(*found->second);
    }
  }

  void checkRule(const Scope& outer, const ast::Rule& rule) {
    withStack([&] {
      if (rule.kind == ast::RuleKind::Group) return checkGroupName(rule.name);
      if (rule.kind == ast::RuleKind::Guarded) return checkCommand(outer, rule);
      BinderScope scope(&outer);
      bindTypings(cx_, outer, scope, rule.typings);
      for (const ast::Rule* part : rule.parts) checkRule(scope, *part);
    });
  }

  void checkCommand(const Scope& scope, const ast::Rule& command) {
    if (command.name.symbol && !labels_.insert(command.name.symbol).second) {
      cx_.report(command.name.span, Message::RepeatedLabel, command.name.symbol);
    }
    if (command.guard != nullptr) checkCondition(scope, *command.guard, Note::AGuard);
    std::unordered_set<std::string_view> updated;
    for (const ast::Update* update : command.updates) {
      checkUpdate(scope, *update);
      const Span target = update->target->span;
      if (!updated.insert(cx_.sources.text(target)).second)
        cx_.report(target, Message::UpdatedTwice, cx_.quote(target));
    }
  }

  void checkUpdate(const Scope& outer, const ast::Update& update) {
    const ast::Expr* root = update.target;
    while (root->kind == ast::ExprKind::Index || root->kind == ast::ExprKind::Application)
      root = root->operands[0];
    const bool isName = root->kind == ast::ExprKind::Name && root->operands.empty();
    const Symbol name = isName ? ast::as<ast::Named>(*root).name.symbol : Symbol{};
    const auto found = byTwin_.find(name);
    if (found == byTwin_.end()) {
      Diagnostic& error = cx_.report(root->span, Message::NotATwin, cx_.quote(root->span));
      if (isName && scope_.table->newest(name) != nullptr)
        error.advise(Note::DidYouMean, fmt::format("{}'", name));
      return;
    }
    if (found->second.input) cx_.report(root->span, Message::InputUpdated, found->second.now->name);
    BinderScope scope(&outer);
    bindTypings(cx_, outer, scope, update.typings);
    const Expr* target = settleAlone(cx_, infer(cx_, scope, *update.target));
    const Type* type = target->type;
    for (const Expr* part = target; !part->operands.empty(); part = part->operands[0]) {
      if (part->kind == ExprKind::Call ||
          (part->kind == ExprKind::Builtin && part->builtin == core::Builtin::ListElement)) {
        cx_.report(part->span, Message::PartialUpdate);
      }
    }
    keepReadOnly(cx_, *expect(cx_, scope, *update.value, type, {Note::RoleAssigned, name}), Note::AnUpdate);
  }

  Context& cx_;
  const ast::System& syntax_;
  BinderScope scope_;
  std::vector<StateVariable> state_;
  std::unordered_map<Symbol, StateVariable> byTwin_;
  std::unordered_map<Symbol, const ast::RuleGroup*> groups_;
  std::unordered_map<const ast::RuleGroup*, Progress> progress_;
  std::unordered_set<Symbol> labels_;
};

std::optional<Ref> systemOf(Context& cx, const Scope& scope, const ast::Statement& assertion) {
  if (assertion.system.symbol) {
    const Found found = lookUp(cx, scope, assertion.system.symbol, Space::System);
    if (!found.empty()) return found.candidates[0].entity.ref;
    if (!found.uncertain) reportUndefined(cx, scope, assertion.system, Space::System);
    return std::nullopt;
  }
  std::optional<Ref> latest;
  for (const Table::Entry& entry : scope.table->entries()) {
    if (entry.space == Space::System && entry.entity.span().end <= assertion.span.begin)
      latest = entry.entity.ref;
  }
  if (!latest) cx.report(assertion.span, Message::InvariantWithoutSystem);
  return latest;
}

}  // namespace

void checkSystem(Context& cx, const Scope& outer, const ast::System& syntax) {
  SystemChecker(cx, outer, syntax).run();
}

void checkAssertion(Context& cx, const Scope& outer, const ast::Statement& syntax) {
  const std::optional<Ref> system = systemOf(cx, outer, syntax);
  if (!system) return;
  BinderScope temporal(&outer);
  const Type* truth = cx.types.boolean;
  for (const std::string_view name : {"G", "F", "X", "U", "W", "R"}) {
    const bool unary = name == "G" || name == "F" || name == "X";
    const Type* type =
        cx.types.function(unary ? truth : cx.types.product(std::array{truth, truth}), truth, nullptr, true);
    const core::Local* local = cx.make.local(cx.symbols.intern(name), {}, type);
    cx.define(*temporal.table, local->name, Space::Value, {{}, local});
  }

  const Origin& origin = cx.origin(*system->decl);
  BinderScope scope(&temporal);
  bindState(cx, *origin.scope, system->place, scope, ast::as<ast::System>(*origin.syntax));
  keepReadOnly(cx, *expectBool(cx, scope, *syntax.expr, Note::AnAssertion), Note::AnAssertion);
}

}  // namespace rslc::check
