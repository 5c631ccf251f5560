// Core as RSL text, in ASCII. Pure expressions print as text that checks again.
#pragma once

#include <string>
#include <utility>

#include "core/program.h"

namespace rslc::core {

/// The literal for a text or a character.
std::string quoted(std::string_view characters, char quote);

class Printer {
public:
  /// Names are qualified as they would be in the class at `from`.
  Printer(Program& program, const Place* from)
      : program_(program), from_(objectAround(from)), at_(program.top()) {}

  /// Output stops with `...` after about this many bytes, since shared parts can make it exponentially long.
  static constexpr size_t defaultLimit = size_t{1} << 20U;
  Printer& limitTo(size_t bytes) {
    limit_ = bytes;
    return *this;
  }

  /// For text that was written at the place of which `at` is an instance.
  Printer& viewedAt(const Place* at) {
    at_ = at;
    return *this;
  }

  std::string name(Ref ref);
  std::string type(const Type* type);
  /// "read a, b write c", or empty.
  std::string accesses(List<Access> accesses);
  std::string expr(const Expr& expr);
  /// With its type, if its text does not show that.
  std::string determined(const Expr& expr);

private:
  /// How tightly a construct binds, loosest first.
  enum class TypeLevel : uint8_t { Arrow, Product, Suffix, Atom };
  enum class Level : uint8_t {
    Binder,
    Equivalence,
    Combinator,
    Sequence,
    Assignment,
    Implies,
    Or,
    And,
    Comparison,
    Additive,
    Multiplicative,
    Power,
    Prefix,
    Atom
  };

  template <class Write>
  std::string capture(Write write) {
    out_.clear();
    write();
    return out_.size() > limit_ ? out_.substr(0, out_.rfind(' ', limit_)).substr(0, limit_) + " ..." : out_;
  }

  template <class Range, class Write>
  void separated(const Range& items, std::string_view separator, Write write) {
    std::string_view before;
    for (const auto& item : items) {
      out_ += std::exchange(before, separator);
      write(item);
    }
  }

  void writeName(Ref ref, List<Subscript> subscripts = {});
  void writeAccesses(List<Access> accesses);
  void write(const Type* type, TypeLevel level);
  void writeBare(const Type* type);
  void writeSubtype(const Type* type);

  static Level levelOf(const Expr& expr);
  static Level levelOfOperator(std::string_view spelling);
  void write(const Expr& expr, Level level = Level::Binder);
  void writeDetermined(const Expr& expr, Level level = Level::Binder);
  void writeBare(const Expr& expr);
  void writeLiteral(const Literal& literal);
  void writeEnclosed(std::string_view open, List<Expr*> items, std::string_view separator,
                     std::string_view close);
  void writeMap(const Expr& map);
  void writeInfix(const Expr& expr, std::string_view spelling);
  void writeBuiltin(const Expr& expr);
  void writeArguments(const Expr& argument);
  void writeBinder(std::string_view keyword, const Expr& expr);
  void writeComprehension(std::string_view open, const Expr& expr, std::string_view close);
  void writeListLimitation(const Expr& expr);
  void writeRestriction(std::string_view keyword, const Expr& condition, Level level = Level::Binder);
  void writeIf(const Expr& expr);
  void writeCase(const Expr& expr);
  void writeTypings(List<Typing> typings);
  void write(const Pattern& pattern, bool inner = false);

  Program& program_;
  const Place* from_;
  const Place* at_;  // where the expression being written is viewed from
  std::string out_;
  size_t limit_ = defaultLimit;
};

}  // namespace rslc::core
