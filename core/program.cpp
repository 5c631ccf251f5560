#include "core/program.h"

#include "base/small_vector.h"
#include "base/stack.h"

namespace rslc::core {
namespace {

const Substitution& substitutionOf(const Decl& owner) {
  return owner.kind == DeclKind::Instance ? owner.as<Instance>().substitution
                                          : owner.as<Relation>().substitution;
}

/// Whether `place` lies in a formal parameter of the scheme at `scheme`.
bool inFormalOf(const Place* scheme, const Place* place) {
  while (place->depth > scheme->depth + 1) place = place->parent;
  return place->parent == scheme && place->site->kind == DeclKind::Formal;
}

}  // namespace

Program::Program() : places_(&arena), rebased_(&arena), substituted_(&arena) {}

const Place* Program::member(const Place* parent, const Decl* site) {
  const auto [entry, isNew] = places_.try_emplace({parent, site});
  Place& place = entry->second;
  if (isNew) {
    place = {parent, site, site->kind == DeclKind::Instance ? &place : parent->instance, parent->depth + 1,
             static_cast<uint32_t>(places_.size())};
  }
  return &place;
}

Module* Program::declareModule(DeclKind kind, Symbol name, Span span, const Place* home) {
  auto* module = declare<Module>(kind, name, span, home, nullptr, std::pmr::vector<const Decl*>(&arena));
  module->place = member(home, module);
  return module;
}

Substitution Program::substitution(const Place* from, const Place* to, const Place* outer) {
  return {from, to, outer, std::pmr::unordered_map<Ref, Ref>(&arena), false};
}

const Place* Program::rebase(const Substitution& substitution, const Place* place) {
  if (place == substitution.from) return substitution.to;
  if (place->depth <= substitution.from->depth) return nullptr;
  if (const auto known = rebased_.find({&substitution, place}); known != rebased_.end()) return known->second;
  const Place* parent = withStack([&] { return rebase(substitution, place->parent); });
  return rebased_[{&substitution, place}] = parent != nullptr ? member(parent, place->site) : nullptr;
}

Ref Program::substitute(const Decl& owner, Ref written) {
  const Substitution& substitution = substitutionOf(owner);
  if (written.decl == nullptr) return {substitute(owner, written.place), nullptr};
  const bool isFormal = written.decl->kind == DeclKind::Formal && written.place == substitution.from;
  if (!substitution.bound && (isFormal || inFormalOf(substitution.from, written.place))) {
    elaborator->bind(owner.as<Instance>());
  }
  if (const auto found = substitution.bindings.find(written); found != substitution.bindings.end()) {
    return found->second;
  }
  if (const Place* place = rebase(substitution, written.place)) return {place, written.decl};
  return substitution.outer != nullptr ? view(substitution.outer, written) : written;
}

// `any` in a scheme also covers what extends it, so it is that of the whole object around the instance.
const Place* Program::substitute(const Decl& owner, const Place* object) {
  const Substitution& substitution = substitutionOf(owner);
  if (object == substitution.from) return objectAround(substitution.to);
  if (object->parent == nullptr) return object;
  if (substitution.outer != nullptr && !substitution.from->encloses(object))
    return view(substitution.outer, object);
  return placeOf(substitute(owner, Ref{object->parent, object->site}));
}

// An instantiation is written in some scheme, which may itself be instantiated further up the path.
Ref Program::view(const Place* at, Ref written) {
  for (const Place* step = at->instance; step != nullptr; step = step->parent->instance) {
    written = substitute(*step->site, written);
  }
  return written;
}

const Place* Program::view(const Place* at, const Place* written) {
  return view(at, Ref{written, nullptr}).place;
}

const Type* Program::view(const Place* at, const Type* written) {
  for (const Place* step = at->instance; step != nullptr; step = step->parent->instance) {
    written = substitute(*step->site, written);
  }
  return written;
}

const Type* Program::substitute(const Decl& owner, const Type* written) {
  if (!written->has(Type::HasRef)) return written;
  const auto [entry, isNew] = substituted_.try_emplace({&owner, written});
  const Type*& result = entry->second;
  if (isNew) result = withStack([&] { return substituteParts(owner, written); });
  if (result != nullptr) return result;
  elaborator->reportCycle(owner);
  return types.error;
}

const Type* Program::substituteParts(const Decl& owner, const Type* written) {
  const Ref ref = written->ref.decl != nullptr ? substitute(owner, written->ref) : Ref{};
  const bool isName = written->kind == TypeKind::Sort || written->kind == TypeKind::Abbreviation;
  if (isName && ref.decl != written->ref.decl) return typeOf(ref);
  SmallVector<const Type*> parts;
  for (const Type* part : written->parts) parts.push_back(substitute(owner, part));
  std::vector<Access> accesses;
  for (const Access& access : itemsOf(written->accesses)) {
    accesses.push_back({access.mode, access.overlooked, substitute(owner, access.target)});
  }
  return types.make(written->kind, asList(parts), written->narrow, ref, types.accesses(std::move(accesses)));
}

const Type* Program::typeOf(Ref ref) {
  const Decl& decl = *ref.decl;
  if (decl.kind == DeclKind::Sort && decl.type != nullptr && ref.place == decl.home) return decl.type;
  if (decl.kind == DeclKind::Sort) return types.make(TypeKind::Sort, {}, false, ref);
  const Type* type = view(ref.place, decl.type != nullptr ? decl.type : elaborator->typeOf(decl));
  return decl.kind == DeclKind::Abbreviation ? types.make(TypeKind::Abbreviation, {&type, 1}, false, ref)
                                             : type;
}

Context contextOf(const Place* place) {
  Context context{};
  for (; place->site != nullptr && context.block == nullptr; place = place->parent) {
    if (place->site->kind == DeclKind::Block) context.block = place;
    if (place->site->isModule() && place->site->as<Module>().index != nullptr)
      context.arrays.insert(context.arrays.begin(), place);
  }
  return context;
}

void forEachMember(Program& program, const Module& module, const Place* place,
                   const std::function<bool(Ref)>& visit) {
  for (const Decl* member : module.members) {
    if (!visit({place, member}) || (member->kind != DeclKind::Object && member->kind != DeclKind::Instance))
      continue;
    const Module& inner =
        member->kind == DeclKind::Object ? member->as<Module>() : *member->as<Instance>().scheme;
    withStack([&] { forEachMember(program, inner, program.member(place, member), visit); });
  }
}

const Place* objectAround(const Place* place) {
  while (place->site != nullptr &&
         (place->site->kind == DeclKind::Instance || place->site->kind == DeclKind::Block)) {
    place = place->parent;
  }
  return place;
}

}  // namespace rslc::core
