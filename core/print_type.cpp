// Printer: names, types and accesses.
#include <algorithm>
#include <array>

#include "base/small_vector.h"
#include "base/stack.h"
#include "base/temporarily.h"
#include "core/print.h"

namespace rslc::core {

std::string Printer::name(Ref ref) {
  return capture([&] { writeName(ref); });
}

std::string Printer::type(const Type* type) {
  return capture([&] { write(type, TypeLevel::Arrow); });
}

std::string Printer::accesses(List<Access> accesses) {
  return capture([&] { writeAccesses(accesses); });
}

void Printer::writeName(Ref ref, List<Subscript> subscripts) {
  SmallVector<const Decl*> objects;
  for (const Place* place = ref.place; !place->encloses(from_); place = place->parent) {
    const Decl* site = place->site;
    if (site->name && (site->kind == DeclKind::Object || site->kind == DeclKind::Formal))
      objects.push_back(site);
  }
  std::reverse(objects.begin(), objects.end());
  for (const Decl* object : objects) {
    out_ += object->name.text();
    for (const Subscript& subscript : subscripts) {
      if (subscript.array != object) continue;
      out_ += '[';
      write(*subscript.value);
      out_ += ']';
    }
    out_ += '.';
  }
  if (ref.decl == nullptr) return;
  const std::string name(ref.decl->name.text());
  out_ += isOperatorName(name) ? '(' + name + ')' : name;
}

void Printer::writeAccesses(List<Access> accesses) {
  constexpr std::array<std::string_view, 4> keywords = {"read ", "write ", "in ", "out "};
  const Access* previous = nullptr;
  for (const Access& access : accesses) {
    const Access asWrite{Mode::Write, false, access.target};
    if (access.mode == Mode::Read && std::binary_search(accesses.begin(), accesses.end(), asWrite, precedes))
      continue;
    if (previous != nullptr) out_ += previous->mode == access.mode ? ", " : " ";
    if (previous == nullptr || previous->mode != access.mode)
      out_ += keywords[static_cast<size_t>(access.mode)];
    writeName(access.target);
    if (access.target.decl == nullptr) out_ += "any";
    previous = &access;
  }
}

void Printer::write(const Type* type, TypeLevel level) {
  if (out_.size() > limit_) return;
  TypeLevel own = TypeLevel::Atom;
  switch (type->kind) {
    case TypeKind::Map:
    case TypeKind::Array:
    case TypeKind::Function:
    case TypeKind::OneOf: own = TypeLevel::Arrow; break;
    case TypeKind::Product: own = TypeLevel::Product; break;
    case TypeKind::Set:
    case TypeKind::List: own = type == program_.types.text->structure ? own : TypeLevel::Suffix; break;
    default: break;
  }
  if (own < level) out_ += '(';
  withStack([&] { writeBare(type); });
  if (own < level) out_ += ')';
}

void Printer::writeBare(const Type* type) {
  switch (type->kind) {
    case TypeKind::Unit: out_ += "Unit"; return;
    case TypeKind::Bool: out_ += "Bool"; return;
    case TypeKind::Int: out_ += "Int"; return;
    case TypeKind::Real: out_ += "Real"; return;
    case TypeKind::Char: out_ += "Char"; return;
    case TypeKind::Nat: out_ += "Nat"; return;
    case TypeKind::Text: out_ += "Text"; return;
    case TypeKind::Any:
    case TypeKind::Error: out_ += '?'; return;
    case TypeKind::Sort:
    case TypeKind::Abbreviation:
    case TypeKind::Recursive: return writeName(type->ref);
    case TypeKind::Subtype: return writeSubtype(type);
    case TypeKind::Product:
      return separated(type->parts, " >< ", [&](const Type* part) { write(part, TypeLevel::Suffix); });
    case TypeKind::OneOf:
      return separated(type->parts, " or ", [&](const Type* part) { write(part, TypeLevel::Product); });
    case TypeKind::Set:
      write(type->parts[0], TypeLevel::Atom);
      out_ += type->narrow ? "-set" : "-infset";
      return;
    case TypeKind::List:
      if (type == program_.types.text->structure) return writeBare(program_.types.text);
      write(type->parts[0], TypeLevel::Atom);
      out_ += type->narrow ? "-list" : "-inflist";
      return;
    case TypeKind::Map:
      write(type->parts[0], TypeLevel::Product);
      out_ += type->narrow ? " -m-> " : " -~m-> ";
      return write(type->parts[1], TypeLevel::Arrow);
    case TypeKind::Array:
      out_ += "array ";
      write(type->parts[0], TypeLevel::Product);
      out_ += " of ";
      return write(type->parts[1], TypeLevel::Arrow);
    case TypeKind::Function:
      write(type->parts[0], TypeLevel::Product);
      out_ += type->narrow ? " -> " : " -~-> ";
      writeAccesses(itemsOf(type->accesses));
      if (type->accesses != nullptr) out_ += ' ';
      return write(type->parts[1], TypeLevel::Arrow);
  }
}

void Printer::writeSubtype(const Type* type) {
  const auto& restriction = type->ref.decl->as<Restriction>();
  // A message may need the type before its restriction has been checked.
  if (restriction.predicate == nullptr) return write(type->parts[0], TypeLevel::Atom);
  out_ += "{| ";
  write(*restriction.binding);
  out_ += " : ";
  write(type->parts[0], TypeLevel::Arrow);
  out_ += " :- ";
  const Temporarily place(at_, type->ref.place);
  write(*restriction.predicate);
  out_ += " |}";
}

}  // namespace rslc::core
