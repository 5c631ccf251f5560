// A checked specification in core, and the way to see a scheme's declarations from its instances.
#pragma once

#include <unordered_map>
#include <vector>

#include "core/decl.h"

namespace rslc::core {

/// Declarations may come in any order, so while a program is checked, its parts are worked out when first
/// asked for.
class Elaborator {
public:
  Elaborator() = default;
  Elaborator(const Elaborator&) = delete;
  Elaborator& operator=(const Elaborator&) = delete;
  virtual ~Elaborator() = default;

  /// The Decl::type that is still null.
  virtual const Type* typeOf(const Decl& decl) = 0;
  /// Binds the types, variables, channels and objects of the formal parameters.
  virtual void bind(const Instance& instance) = 0;
  /// The actual parameters make a type stand for itself.
  virtual void reportCycle(const Decl& instance) = 0;
};

/// What the user has told the prover about a loop or a function.
struct Hints {
  const Expr* measure;
  std::vector<const Expr*> invariants;
};

class Program {
public:
  struct TopModule {
    const Module* module;
    /// In a file that the user named, rather than only in a context.
    bool named;
    /// In the context of another file.
    bool used;
  };

  Program();
  Program(const Program&) = delete;
  Program& operator=(const Program&) = delete;

  Arena arena;
  Types types{arena};
  ExprFactory make{arena, types};
  /// Each comes after those that it uses.
  std::vector<TopModule> modules;
  Elaborator* elaborator = nullptr;
  /// By the start of the span of the loop or the Definition.
  std::unordered_map<uint32_t, Hints> hints;

  const Place* top() const { return &top_; }
  const Place* member(const Place* parent, const Decl* site);
  const Place* placeOf(Ref object) { return member(object.place, object.decl); }

  /// A new declaration of a derived type, with that type's leading fields.
  template <class Derived, class... Fields>
  Derived* declare(DeclKind kind, Symbol name, Span span, const Place* home, Fields&&... fields) {
    return arena.make<Derived>(Decl{kind, false, declarations_++, name, span, home, nullptr},
                               std::forward<Fields>(fields)...);
  }
  Module* declareModule(DeclKind kind, Symbol name, Span span, const Place* home);
  Substitution substitution(const Place* from, const Place* to, const Place* outer = nullptr);

  /// What an entity or type means at `at`, if it was written at the place of which `at` is an instance.
  Ref view(const Place* at, Ref written);
  const Type* view(const Place* at, const Type* written);
  const Place* view(const Place* at, const Place* written);

  /// One step of the above. `owner` is the Instance or Relation that holds the substitution.
  Ref substitute(const Decl& owner, Ref written);
  const Type* substitute(const Decl& owner, const Type* written);

  /// The declared type of a value, variable or channel, or the type that a type name stands for.
  const Type* typeOf(Ref ref);
  /// One level of a Recursive type; any other type is returned as it is.
  const Type* unfold(const Type* type) {
    return type->is(TypeKind::Recursive) ? typeOf(type->structure->ref) : type;
  }

private:
  /// Null if the place does not lie where the substitution starts from.
  const Place* rebase(const Substitution& substitution, const Place* place);
  const Place* substitute(const Decl& owner, const Place* object);
  const Type* substituteParts(const Decl& owner, const Type* written);

  Place top_{};
  uint32_t declarations_ = 0;
  std::pmr::unordered_map<Ref, Place> places_;
  std::pmr::unordered_map<std::pair<const Substitution*, const Place*>, const Place*, PairHash> rebased_;
  std::pmr::unordered_map<std::pair<const Decl*, const Type*>, const Type*, PairHash> substituted_;
};

/// What has to be known, beyond the place, to tell one activation of the entities there from another.
struct Context {
  /// The nearest `local` around the place, or null.
  const Place* block;
  /// The object arrays between that and the place, outermost first.
  std::vector<const Place*> arrays;

  size_t size() const { return arrays.size() + (block != nullptr ? 1 : 0); }
  bool empty() const { return size() == 0; }
};
Context contextOf(const Place* place);

/// Calls `visit` with each member of the class at a place, and of the classes that it instantiates. It goes
/// into an embedded object if `visit` returns true of that.
void forEachMember(Program& program, const Module& module, const Place* place,
                   const std::function<bool(Ref)>& visit);

/// The object, scheme or formal whose class has the declarations at `place`.
const Place* objectAround(const Place* place);

}  // namespace rslc::core
