#include "eval/values/show.h"

#include <unordered_map>

#include "base/stack.h"
#include "base/text.h"
#include "core/print.h"
#include "eval/values/collections.h"
#include "eval/values/numbers.h"

namespace rslc::eval {
namespace {

using core::Type;
using core::TypeKind;

constexpr size_t longestSketch = 200;
constexpr size_t mostSketchedParts = 10;

class Writer {
public:
  Writer(core::Program& program, const core::Place* from, size_t limit)
      : program_(program), printer_(program, from), limit_(limit) {}

  void write(const Value& value, const Type* type) {
    if (isFull()) return;
    withStack([&] { writeBare(value, program_.unfold(type)->structure); });
  }

  std::string text;

private:
  bool isSketch() const { return limit_ != SIZE_MAX; }
  bool isFull() const {
    // The text is copied as it grows and as it is reported.
    if (!isSketch()) requireRoom(text.size(), 4);
    return text.size() > limit_;
  }

  void writeBare(const Value& value, const Type* type) {
    if (value.is(Kind::Rule) && isSketch()) {
      text += type->kind == TypeKind::Set ? "{... | ...}" : "[... | ...]";
      return;
    }
    switch (type->kind) {
      case TypeKind::Bool: text += value.isTrue() ? "true" : "false"; return;
      case TypeKind::Int:
      case TypeKind::Real: text += showNumber(value); return;
      case TypeKind::Char: return writeCharacter(value);
      case TypeKind::Product: return writeParts(value, [&](size_t index) { return type->parts[index]; });
      case TypeKind::Sort: return writeConstruction(value, type->ref);
      case TypeKind::Set: return writeElements("{", value, type->parts[0], "}");
      case TypeKind::List:
        return type->parts[0]->is(TypeKind::Char) ? writeText(value)
                                                  : writeElements("<.", value, type->parts[0], ".>");
      case TypeKind::Map: return writeMap(value, type);
      case TypeKind::Array: return writeArray(value, type);
      case TypeKind::Function:
        if (!isSketch())
          stopAsOpen("the value holds a function, which cannot be written out; apply it to an argument");
        text += "a function";
        return;
      default: text += "()";
    }
  }

  void writeCharacter(const Value& value) {
    std::string character;
    appendCharacter(character, value.asSize());
    // A character literal is in ASCII, and a text need not be.
    text += character.size() == 1 ? core::quoted(character, '\'') : "hd " + core::quoted(character, '"');
  }

  void writeText(const Value& value) {
    std::string characters;
    if (!isSketch()) requireRoom(sizeOf(value), 4);
    for (Cursor cursor(value); cursor && characters.size() <= limit_; ++cursor)
      appendCharacter(characters, (*cursor).asSize());
    text += core::quoted(characters, '"');
  }

  template <class TypeOfPart>
  void writeParts(const Value& value, TypeOfPart typeOfPart) {
    for (size_t i = 0; i < value.slots().size(); ++i) {
      text += i == 0 ? "(" : ", ";
      write(value[i], typeOfPart(i));
    }
    text += ')';
  }

  void writeConstruction(const Value& value, core::Ref sort) {
    const List<core::Constructor> constructors = sort.decl->as<core::Sort>().constructors;
    if (constructors.empty() || constructors[value.constructor()].value == nullptr) {
      // Only a model has such a value, and RSL has no way to write it.
      text += printer_.name(sort) +
              (constructors.empty() ? '_' + std::to_string(value.constructor() + 1) : "_other");
      return;
    }
    const core::Constructor& constructor = constructors[value.constructor()];
    const auto [name, isNew] = names_.try_emplace({sort.place, constructor.value});
    if (isNew) name->second = printer_.name(name->first);
    text += name->second;
    if (constructor.fields.empty()) return;
    writeParts(value,
               [&](size_t index) { return program_.view(sort.place, constructor.fields[index].type); });
  }

  template <class Write>
  void writeEach(std::string_view open, const Value& collection, std::string_view close, Write writeOne) {
    if (!isSketch()) requireRoom(sizeOf(collection), 8);
    text += open;
    std::string_view separator;
    for (Cursor cursor(collection); cursor && !isFull(); ++cursor) {
      text += std::exchange(separator, ", ");
      writeOne(cursor);
    }
    text += close;
  }

  void writeElements(std::string_view open, const Value& collection, const Type* element,
                     std::string_view close) {
    writeEach(open, collection, close, [&](const Cursor& cursor) { write(*cursor, element); });
  }

  void writeMap(const Value& map, const Type* type) {
    writeEach("[", map, "]", [&](const Cursor& cursor) {
      write(*cursor, type->parts[0]);
      text += " +> ";
      write(cursor.result(), type->parts[1]);
    });
  }

  void writeArray(const Value& array, const Type* type) {
    const size_t size = sizeOf(array);
    const bool fromZero = (type->parts[0]->is(TypeKind::Int) || type->parts[0]->is(TypeKind::Any)) &&
                          size > 0 && elementAt(array, 0).word() == 0 &&
                          elementAt(array, size - 1).word() == Value::size(size - 1).word();
    if (fromZero)
      return writeEach("{. ", array, " .}",
                       [&](const Cursor& cursor) { write(cursor.result(), type->parts[1]); });
    text += "[| [i : " + printer_.type(type->parts[0]) + "] ";
    writeMap(array, type);
    text += "(i) |]";
  }

  core::Program& program_;
  core::Printer printer_;
  size_t limit_;
  std::unordered_map<core::Ref, std::string> names_;
};

}  // namespace

std::string show(core::Program& program, const core::Place* from, const Value& value, const Type* type) {
  Writer writer(program, from, SIZE_MAX);
  writer.write(value, type);
  return std::move(writer.text);
}

std::string sketch(core::Program& program, const core::Place* from, const Value& value, const Type* type) {
  const Limits generous{.megabytes = SIZE_MAX};
  const Budget budget(generous);
  const auto within = [&](size_t limit, const Value& part, const Type* partType) {
    Writer writer(program, from, limit);
    writer.write(part, partType);
    return writer.text.size() > limit ? abridged(writer.text, limit) : std::move(writer.text);
  };
  std::string whole = within(longestSketch, value, type);
  const List<const Type*> parts = type->structure->parts;
  if (!whole.ends_with("...") || !type->is(TypeKind::Product) || parts.size() > mostSketchedParts)
    return whole;
  // One long argument must not hide the others.
  std::string text;
  for (size_t i = 0; i < parts.size(); ++i)
    text += (i == 0 ? "(" : ", ") + within(longestSketch / parts.size(), value[i], parts[i]);
  return text + ')';
}

}  // namespace rslc::eval
