// The text that is linted, gathered in one walk so that each rule can go straight to its constructs.
#pragma once

#include <array>
#include <deque>
#include <optional>

#include "lexer/token.h"
#include "lint/lint.h"

namespace rslc::lint {

using core::Builtin;
using core::Expr;
using core::ExprKind;

/// An expression that has operands, and where it stands.
struct Node {
  const Expr& expr;
  /// Null at the top of a declaration.
  const Node* parent;
  /// Null in a subtype or a transition system.
  const core::Decl* owner;
};

class Subject {
public:
  Subject(Specification& checked, const FileFilter& isWanted, Diagnostics& diagnostics);

  const Specification& specification;
  const Observations& observations;
  core::Program& program;

  List<const Node*> nodes(ExprKind kind) const { return byKind_[static_cast<size_t>(kind)]; }
  /// Those with parameters.
  List<const core::Definition*> functions() const { return functions_; }
  /// Whether the span is in a file that is linted.
  bool covers(Span span) const;

  template <class... Args>
  Diagnostic& report(Span span, Message message, const Args&... args) {
    return diagnostics_.report(span, message, args...);
  }

  /// Its text, short enough for a message.
  std::string quote(Span span) const;
  /// The tokens of a kind between the end of one span and the start of another.
  std::vector<Span> tokensBetween(Span before, Span after, Tok kind) const;
  /// Replaces a symbol by another, in Unicode if the old one was.
  Diagnostic::Edit respelled(Span symbol, Tok kind) const;

private:
  void add(const core::Decl& decl);
  void add(const Expr& expr, const Node* parent, const core::Decl* owner);

  Diagnostics& diagnostics_;
  std::vector<bool> isLinted_;
  std::deque<Node> nodes_;
  std::array<std::vector<const Node*>, static_cast<size_t>(ExprKind::Unresolved)> byKind_;
  std::vector<const core::Definition*> functions_;
};

/// Whether the expression uses a name that the typings of the binder bind.
bool mentionsBound(const Expr& expr, const Expr& binder);

/// Whether every arrow that its parameter lists take is `->`.
bool isDeclaredTotal(core::Program& program, const core::Definition& function);

}  // namespace rslc::lint
