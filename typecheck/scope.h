// What names mean where: the tables of classes and binders, the signatures of class expressions, and the
// chain of scopes around a piece of text.
#pragma once

#include <memory>
#include <unordered_map>
#include <vector>

#include "base/small_vector.h"
#include "core/decl.h"
#include "parser/ast.h"

namespace rslc::check {

/// Values and variables share a name space. The last four hold names that only have to differ.
enum class Space : uint8_t { Value, Type, Channel, Object, Scheme, System, Axiom, TestCase, Assertion };

/// A declaration at some place, or a local.
struct Entity {
  core::Ref ref;
  const core::Local* local;

  Span span() const { return local != nullptr ? local->span : ref.decl->span; }
  bool is(core::DeclKind kind) const { return local == nullptr && ref.decl->kind == kind; }
  friend bool operator==(const Entity&, const Entity&) = default;
};

class Table {
public:
  struct Entry {
    Symbol name;
    Space space;
    uint32_t earlier;  // one more than the index of the previous entry with this name, or 0
    Entity entity;
  };

  void add(Symbol name, Space space, Entity entity);
  List<Entry> entries() const { return asList(entries_); }

  /// The newest entry with this name, and the one before an entry. Null if there is none.
  const Entry* newest(Symbol name) const;
  const Entry* before(const Entry& entry) const {
    return entry.earlier == 0 ? nullptr : &entries_[entry.earlier - 1];
  }
  /// Makes `entry`, which must have the name of the newest entry, unreachable by that name.
  void unlink(const Entry& entry);

private:
  size_t slotOf(Symbol name) const;

  SmallVector<Entry> entries_;
  std::vector<uint32_t> slots_;  // a hash index of the newest entries, once there are too many to search
};

struct Scope;

/// The names that a class expression offers. Lookup walks this tree, so that nothing is ever copied.
struct Signature {
  enum class Kind : uint8_t {
    Basic,    // table
    Extend,   // first, second
    Hide,     // first, items
    Use,      // first, renames
    Fit,      // first, renames: the new name answers to the old one too
    Viewed,   // first, seen from place
    Unknown,  // of a class with an error, which may offer anything
  };

  Kind kind;
  const Signature* first;
  const Signature* second;
  const Table* table;
  const core::Place* place;
  List<const ast::Item*> items;
  List<const ast::Rename*> renames;
  /// Where the types of the items are read.
  const Scope* scope;
};

inline constexpr Signature unknownSignature{Signature::Kind::Unknown};

/// The objects of a `with`. They may be defined in the very class that follows, so they are looked for late.
struct OpenedObjects {
  const ast::Class* syntax;
  const Signature* inner;
  bool started;
  std::vector<const Signature*> signatures;
};

struct Scope {
  enum class Kind : uint8_t {
    Modules,  // the file's own modules and those of its context
    Class,    // table
    Offered,  // signature: the first class of an `extend`, or the class of `in C |-`
    With,     // opened
    Binder,   // table of locals
    Post,     // a binder whose body is a postcondition
  };

  Kind kind;
  const Scope* parent;
  /// The home of what is declared here.
  const core::Place* place;
  Table* table;
  const Signature* signature;
  OpenedObjects* opened;
};

/// The scope of some bindings, which lasts as long as this object.
class BinderScope : public Scope {
public:
  explicit BinderScope(const Scope* outer, Kind binderKind = Kind::Binder)
      : Scope{binderKind, outer, outer->place, &locals_} {}
  BinderScope(const BinderScope&) = delete;
  BinderScope& operator=(const BinderScope&) = delete;
  ~BinderScope() = default;

  /// From now on, the bindings so far may be hidden by new ones instead of clashing with them.
  void seal() { sealed_ = locals_.entries().size(); }
  bool isSealed(const Table::Entry& entry) const {
    return static_cast<size_t>(&entry - locals_.entries().data()) < sealed_;
  }

private:
  Table locals_;
  size_t sealed_ = 0;
};

}  // namespace rslc::check
