// What the parts of the checker share during one run.
#pragma once

#include <algorithm>
#include <deque>
#include <functional>
#include <unordered_map>
#include <unordered_set>

#include "base/diagnostics.h"
#include "base/sources.h"
#include "base/temporarily.h"
#include "core/program.h"
#include "typecheck/modules.h"
#include "typecheck/observations.h"
#include "typecheck/scope.h"

namespace rslc::check {

using core::DeclKind;
using core::Expr;
using core::ExprKind;
using core::Ref;
using core::Type;
using core::TypeKind;

enum class Progress : uint8_t { Waiting, Running, Done };

/// What the checker knows of a declaration beyond what core keeps.
struct Origin {
  core::Decl* decl;
  const ast::Definition* syntax;
  const Scope* scope;
  const Signature* signature;       // of a scheme or object
  const Scope* inside;              // of the last basic class of one
  const ast::Class* instantiation;  // of an instance
  List<const ast::Typing*> forall;  // of an axiom
  Progress declared;                // the class of a scheme or object
  Progress typed;                   // its Decl::type
  uint32_t arrowsAtStart;           // Context::arrows when work on its type began
};

/// Declarations that are checked together, in phases: those of a file, a `local` or an `in class |-`.
struct Unit {
  std::vector<core::Decl*> declarations;
  /// The checks that must wait until every declaration has its type.
  std::vector<std::function<void()>> waiting;
};

enum class Fit : uint8_t { None, Unique, Several };

class Context {
public:
  Context(const Sources& allSources, Symbols& allSymbols, core::Program& target, Diagnostics& sink)
      : sources(allSources),
        symbols(allSymbols),
        program(target),
        types(target.types),
        make(target.make),
        arena(target.arena),
        diagnostics(sink) {}

  const Sources& sources;
  Symbols& symbols;
  core::Program& program;
  core::Types& types;
  core::ExprFactory& make;
  Arena& arena;
  Diagnostics& diagnostics;
  Modules modules;
  Observations observations;

  /// The unit whose declarations are being given types, if any.
  Unit* unit = nullptr;
  /// How many function types enclose the type expression at hand.
  uint32_t arrows = 0;

  /// Every union that has been declared.
  std::vector<const core::Sort*> unions;
  std::unordered_map<const Scope*, std::vector<const Type*>> visibleUnions;
  std::unordered_map<std::pair<const Type*, const Type*>, Fit, PairHash> fits;
  std::unordered_set<std::pair<const Signature*, size_t>, PairHash> misses;
  std::unordered_map<const ast::Item*, const Type*> itemTypes;
  /// The accesses to a variable or channel that were written with indices, and where.
  std::unordered_map<Ref, std::vector<std::pair<Span, List<core::Subscript>>>> indexedAccesses;
  /// The state variables of transition systems that are RSL* generics.
  std::unordered_set<const core::Local*> genericLocals;
  std::unordered_set<const ast::Hint*> takenHints;
  /// Suggestions cost a pass over all visible names, so there are only so many.
  size_t suggestionsLeft = 200;

  template <class... Args>
  Diagnostic& report(Span span, Message message, const Args&... args) {
    return diagnostics.report(span, message, args...);
  }

  /// Runs `check` once all declarations have their types, which may be now.
  void later(std::function<void()> check);

  Origin& origin(const core::Decl& decl);
  const Scope& keep(const Scope& scope) { return *scratch_.make<Scope>(scope); }
  const Signature* keep(const Signature& signature) { return scratch_.make<Signature>(signature); }
  Table& newTable() { return tables_.emplace_back(); }
  OpenedObjects& newOpened(const ast::Class& syntax) { return opened_.emplace_back(OpenedObjects{&syntax}); }
  bool isInsideWith(const Signature* signature) const {
    return std::ranges::count(opened_, signature, &OpenedObjects::inner) > 0;
  }

  /// Enters a name in a table.
  void define(Table& table, Symbol name, Space space, Entity entity);
  /// What is known of a name in the whole program, to spare most lookups their walk.
  struct NameFacts {
    uint32_t definitions;  // in classes
    uint32_t bindings;     // as a local
    bool knowsBuiltins;
    List<core::BuiltinInfo> builtins;
  };
  NameFacts& facts(Symbol name);
  List<core::BuiltinInfo> builtins(Symbol name);

  const Type* typeOf(Entity entity) {
    return entity.local != nullptr ? entity.local->type : program.typeOf(entity.ref);
  }
  Expr* errorExpr(Span span) { return make.make(ExprKind::Unresolved, span, types.error); }

  /// For messages: in the user's names, as seen from the class being checked.
  std::string show(const Type* type);
  std::string show(Ref ref);
  std::string show(core::Access access);
  std::string quote(Span span) const;
  const core::Place* viewpoint = nullptr;

private:
  Arena scratch_;
  std::deque<Origin> origins_;
  std::deque<Table> tables_;
  std::deque<OpenedObjects> opened_;
  std::vector<NameFacts> facts_;
};

}  // namespace rslc::check
