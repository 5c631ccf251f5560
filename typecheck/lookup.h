// The scope and visibility rules: which definitions a name may refer to.
#pragma once

#include <optional>

#include "typecheck/context.h"

namespace rslc::check {

// NOLINTNEXTLINE(bugprone-exception-escape): Boost's move shares its code with paths that allocate.
struct Found {
  struct Candidate {
    Entity entity;
    /// What the language would have a say about, where rsltc takes this candidate without a word.
    std::optional<Message> doubt;
    Span rival;
  };

  /// More than one only for overloaded values.
  SmallVector<Candidate, 2> candidates;
  /// An earlier error may have cost it a definition, so that nothing should be said of it.
  bool uncertain = false;

  /// Set by the caller, to find also what `hide` withholds.
  bool withHidden = false;

  bool empty() const { return candidates.empty(); }
};

/// Adds what a class offers under a name.
void lookUp(Context& cx, const Signature& signature, Symbol name, Space space, Found& found);

/// The visible definitions of a name without a qualifier.
Found lookUp(Context& cx, const Scope& scope, Symbol name, Space space);

/// The same for an expression of the kind Name, which may be qualified.
Found lookUp(Context& cx, const Scope& scope, const ast::Expr& name, Space space);

/// The one definition of a name that cannot be overloaded. Reports it if there is none.
std::optional<Entity> resolve(Context& cx, const Scope& scope, const ast::Expr& name, Space space);

/// Reports the doubt about a candidate that has been chosen, if there is one.
void reportDoubt(Context& cx, const Found::Candidate& candidate, ast::Name name);

/// Says that `name` has no definition in `space`, and what may have been meant. The name was looked for in
/// `qualifier` if that is given. `kind` is what to call it, if not by the name of the space.
void reportUndefined(Context& cx, const Scope& scope, ast::Name name, Space space,
                     const ast::Expr* qualifier = nullptr, std::string_view kind = {});

/// Each name and space that a class may offer, once. Hidden ones are among them.
std::vector<std::pair<Symbol, Space>> namesIn(const Signature& signature);

/// The signatures of the objects of a With scope.
List<const Signature*> openedBy(Context& cx, const Scope& scope);

/// The type of an item of `hide` or `use`, or null if it has none.
const Type* typeOfItem(Context& cx, const Scope& scope, const ast::Item& item);

/// "type", "variable", "object".
std::string_view kindName(Entity entity);
std::string_view kindName(Space space);

/// The word with "a" or "an" before it.
std::string withArticle(std::string_view word);

}  // namespace rslc::check
