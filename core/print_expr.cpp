// Printer: expressions and patterns.
#include <fmt/core.h>

#include <algorithm>

#include "base/stack.h"
#include "core/print.h"

namespace rslc::core {
namespace {

/// Whether its text leaves its type to the context, as that of `{}` does.
bool isVague(const Expr& expr) {
  const auto vague = [](const Expr* part) { return withStack([&] { return isVague(*part); }); };
  switch (expr.kind) {
    case ExprKind::Chaos: return true;
    case ExprKind::Set:
    case ExprKind::List: return std::ranges::all_of(expr.operands, vague);
    case ExprKind::Map: return expr.operands.empty() || vague(expr.operands[0]) || vague(expr.operands[1]);
    case ExprKind::Product: return std::ranges::any_of(expr.operands, vague);
    case ExprKind::Let:
    case ExprKind::If:
    case ExprKind::Case: return std::ranges::all_of(expr.operands.subspan(1), vague);
    default: return false;
  }
}

/// Whether the type of this operand of a predefined operator follows from that of the other.
bool followsOther(const Expr& operation, size_t side) {
  const BuiltinInfo& info = infoOf(operation.builtin);
  return operation.operands.size() == 2 && !isVague(operation[1 - side]) &&
         (info.left == info.right || (side == 1 && info.right == Form::SetA));
}

}  // namespace

std::string Printer::expr(const Expr& expr) {
  return capture([&] { write(expr); });
}

std::string Printer::determined(const Expr& expr) {
  return capture([&] { writeDetermined(expr); });
}

Printer::Level Printer::levelOfOperator(std::string_view spelling) {
  if (spelling.empty()) return Level::Atom;
  if (spelling == "**") return Level::Power;
  for (const std::string_view other : {"*", "/", "#", "inter"}) {
    if (spelling == other) return Level::Multiplicative;
  }
  for (const std::string_view other : {"+", "-", "\\", "^", "union", "!!"}) {
    if (spelling == other) return Level::Additive;
  }
  return Level::Comparison;
}

Printer::Level Printer::levelOf(const Expr& expr) {
  switch (expr.kind) {
    case ExprKind::Lambda:
    case ExprKind::All:
    case ExprKind::Exists:
    case ExprKind::ExistsUnique:
    case ExprKind::Always: return Level::Binder;
    case ExprKind::Equivalence:
    case ExprKind::Post: return Level::Equivalence;
    case ExprKind::ExternalChoice:
    case ExprKind::InternalChoice:
    case ExprKind::Parallel:
    case ExprKind::Interlock: return Level::Combinator;
    case ExprKind::Sequence: return Level::Sequence;
    case ExprKind::Assign:
    case ExprKind::Output: return Level::Assignment;
    case ExprKind::Implies: return Level::Implies;
    case ExprKind::Or: return Level::Or;
    case ExprKind::And: return Level::And;
    case ExprKind::Not: return Level::Prefix;
    case ExprKind::Builtin:
      return expr.operands.size() == 1 ? Level::Prefix : levelOfOperator(infoOf(expr.builtin).spelling);
    default: return Level::Atom;
  }
}

void Printer::write(const Expr& expr, Level level) {
  if (out_.size() > limit_) return;
  const bool bracketed = levelOf(expr) < level;
  if (bracketed) out_ += '(';
  withStack([&] { writeBare(expr); });
  if (bracketed) out_ += ')';
}

void Printer::writeDetermined(const Expr& expr, Level level) {
  if (expr.type->has(Type::HasAny) || !isVague(expr)) return write(expr, level);
  out_ += '(';
  write(expr);
  out_ += " : ";
  write(program_.view(at_, expr.type), TypeLevel::Arrow);
  out_ += ')';
}

void Printer::writeBare(const Expr& expr) {
  const auto name = [&] {
    writeName(program_.view(at_, expr.as<Reference>().ref), expr.as<Reference>().subscripts);
  };
  const auto then = [&](std::string_view text, size_t operand, Level level = Level::Binder) {
    out_ += text;
    write(expr[operand], level);
  };
  switch (expr.kind) {
    case ExprKind::Literal: return writeLiteral(expr.as<Literal>());
    case ExprKind::Local: {
      const std::string text(expr.as<LocalUse>().local->name.text());
      out_ += isOperatorName(text) ? '(' + text + ')' : text;
      return;
    }
    case ExprKind::Value:
    case ExprKind::Read: return name();
    case ExprKind::PreName:
      name();
      out_ += '`';
      return;
    case ExprKind::Assign: name(); return then(" := ", 0, Level::Implies);
    case ExprKind::Input:
      name();
      out_ += '?';
      return;
    case ExprKind::Output: name(); return then("!", 0, Level::Implies);
    case ExprKind::Initialise:
      name();
      out_ += "initialise";
      return;
    case ExprKind::Chaos:
    case ExprKind::Unresolved: out_ += "chaos"; return;
    case ExprKind::Stop: out_ += "stop"; return;
    case ExprKind::Swap: out_ += "swap"; return;
    case ExprKind::Product: return writeEnclosed("(", expr.operands, ", ", ")");
    case ExprKind::Set: return writeEnclosed("{", expr.operands, ", ", "}");
    case ExprKind::List: return writeEnclosed("<.", expr.operands, ", ", ".>");
    case ExprKind::Map: return writeMap(expr);
    case ExprKind::Array: return writeEnclosed("{.", expr.operands, ", ", ".}");
    case ExprKind::SetRange: return writeEnclosed("{", expr.operands, " .. ", "}");
    case ExprKind::ListRange: return writeEnclosed("<.", expr.operands, " .. ", ".>");
    case ExprKind::SetComprehension: return writeComprehension("{", expr, "}");
    case ExprKind::MapComprehension: return writeComprehension("[", expr, "]");
    case ExprKind::ListComprehension:
      then("<.", 2);
      out_ += " | ";
      writeListLimitation(expr);
      out_ += ".>";
      return;
    case ExprKind::ArrayComprehension:
      out_ += "[| [";
      writeTypings(expr.as<Binder>().typings);
      then("] ", 0);
      out_ += " |]";
      return;
    case ExprKind::Lambda: return writeBinder("-\\ ", expr);
    case ExprKind::Call: write(expr[0], Level::Atom); return writeArguments(expr[1]);
    case ExprKind::Builtin: return writeBuiltin(expr);
    case ExprKind::Not: return then("~", 0, Level::Atom);
    case ExprKind::And: return writeInfix(expr, "/\\");
    case ExprKind::Or: return writeInfix(expr, "\\/");
    case ExprKind::Implies: return writeInfix(expr, "=>");
    case ExprKind::All: return writeBinder("all ", expr);
    case ExprKind::Exists: return writeBinder("exists ", expr);
    case ExprKind::ExistsUnique: return writeBinder("exists! ", expr);
    case ExprKind::Always: return then("always ", 0);
    case ExprKind::Equivalence:
      then("", 1, Level::Combinator);
      then(" is ", 2, Level::Combinator);
      return writeRestriction(" pre ", expr[0], Level::Combinator);
    case ExprKind::Post:
      then("", 1, Level::Combinator);
      if (const Pattern& result = *expr.as<Match>().patterns[0]; result.kind != PatternKind::Wildcard) {
        out_ += " as ";
        write(result);
      }
      then(" post ", 2, Level::Combinator);
      return writeRestriction(" pre ", expr[0], Level::Combinator);
    case ExprKind::Sequence: return writeInfix(expr, ";");
    case ExprKind::ExternalChoice: return writeInfix(expr, "|=|");
    case ExprKind::InternalChoice: return writeInfix(expr, "|^|");
    case ExprKind::Parallel: return writeInfix(expr, "||");
    case ExprKind::Interlock: return writeInfix(expr, "++");
    case ExprKind::ExternalChoiceOver: return writeComprehension("|=| {", expr, "}");
    case ExprKind::InternalChoiceOver: return writeComprehension("|^| {", expr, "}");
    case ExprKind::ParallelOver: return writeComprehension("|| {", expr, "}");
    case ExprKind::Block: then("local /* declarations */ in ", 0); break;
    case ExprKind::Let:
      out_ += "let ";
      write(*expr.as<Match>().patterns[0]);
      out_ += " = ";
      writeDetermined(expr[0]);
      then(" in ", 1);
      break;
    case ExprKind::Choose:
      out_ += "let ";
      writeTypings(expr.as<Binder>().typings);
      writeRestriction(" :- ", expr[0]);
      then(" in ", 1);
      break;
    case ExprKind::If: writeIf(expr); break;
    case ExprKind::Case: writeCase(expr); break;
    case ExprKind::While:
      then("while ", 0);
      then(" do ", 1);
      break;
    case ExprKind::Until:
      then("do ", 0);
      then(" until ", 1);
      break;
    case ExprKind::For:
      out_ += "for ";
      writeListLimitation(expr);
      then(" do ", 2);
      break;
  }
  out_ += " end";
}

void Printer::writeLiteral(const Literal& literal) {
  const bool isCharacter = literal.type->is(TypeKind::Char);
  if (!isCharacter && !literal.type->is(TypeKind::List)) {
    out_ += literal.type->is(TypeKind::Unit) ? "()" : literal.text;
    return;
  }
  out_ += quoted(literal.text, isCharacter ? '\'' : '"');
}

std::string quoted(std::string_view characters, char quote) {
  std::string text(1, quote);
  for (const char c : characters) {
    if (c == quote || c == '\\') text += '\\';
    const auto byte = static_cast<unsigned char>(c);
    text += c == '\n'                     ? "\\n"
            : byte < 0x20 || byte == 0x7F ? fmt::format("\\{:03o}", byte)
                                          : std::string(1, c);
  }
  return text + quote;
}

void Printer::writeEnclosed(std::string_view open, List<Expr*> items, std::string_view separator,
                            std::string_view close) {
  out_ += open;
  separated(items, separator, [&](const Expr* item) { write(*item); });
  out_ += close;
}

void Printer::writeMap(const Expr& map) {
  out_ += '[';
  for (size_t i = 0; i < map.operands.size(); ++i) {
    out_ += i == 0 ? "" : i % 2 == 0 ? ", " : " +> ";
    write(map[i]);
  }
  out_ += ']';
}

void Printer::writeInfix(const Expr& expr, std::string_view spelling) {
  const Level level = levelOf(expr);
  const auto tighter = static_cast<Level>(static_cast<int>(level) + 1);
  const auto operand = [&](size_t side, Level own) {
    expr.kind == ExprKind::Builtin && !followsOther(expr, side) ? writeDetermined(expr[side], own)
                                                                : write(expr[side], own);
  };
  // `a + b \ c` and `-a ** 2` would be read the other way.
  const bool mayMislead =
      expr.kind == ExprKind::Builtin && (expr.builtin == Builtin::Remainder || level == Level::Power);
  const bool groupsLeft = level == Level::Additive || level == Level::Multiplicative;
  operand(0, mayMislead ? (groupsLeft ? tighter : Level::Atom) : groupsLeft ? level : tighter);
  out_ += fmt::format(" {} ", spelling);
  operand(1, level < Level::Comparison ? level : tighter);
}

void Printer::writeBuiltin(const Expr& expr) {
  const std::string_view spelling = infoOf(expr.builtin).spelling;
  if (expr.builtin == Builtin::ArrayElement) {
    write(expr[0], Level::Atom);
    writeEnclosed("[", expr[1].kind == ExprKind::Product ? expr[1].operands : expr.operands.last(1), ", ",
                  "]");
  } else if (spelling.empty()) {
    writeDetermined(expr[0], Level::Atom);
    writeArguments(expr[1]);
  } else if (expr.operands.size() == 2) {
    writeInfix(expr, spelling);
  } else {
    // A sign that touches a name could begin `-set` or `-m->`.
    const bool touches =
        spelling.size() == 1 && (expr[0].kind == ExprKind::Literal || levelOf(expr[0]) < Level::Prefix);
    out_ += spelling;
    if (!touches) out_ += ' ';
    writeDetermined(expr[0], Level::Prefix);
  }
}

void Printer::writeArguments(const Expr& argument) {
  const bool ownBrackets = argument.kind == ExprKind::Product ||
                           (argument.kind == ExprKind::Literal && argument.type->is(TypeKind::Unit));
  if (!ownBrackets) out_ += '(';
  write(argument);
  if (!ownBrackets) out_ += ')';
}

void Printer::writeBinder(std::string_view keyword, const Expr& expr) {
  const List<Typing> typings = expr.as<Binder>().typings;
  out_ += keyword;
  if (typings[0].binding->kind == PatternKind::Wildcard) {
    out_ += "()";
  } else {
    writeTypings(typings);
  }
  out_ += " :- ";
  write(expr[0]);
}

void Printer::writeComprehension(std::string_view open, const Expr& expr, std::string_view close) {
  writeEnclosed(open, expr.operands.subspan(1), " +> ", " | ");
  writeTypings(expr.as<Binder>().typings);
  writeRestriction(" :- ", expr[0]);
  out_ += close;
}

void Printer::writeListLimitation(const Expr& expr) {
  write(*expr.as<Match>().patterns[0]);
  out_ += " in ";
  writeDetermined(expr[0]);
  writeRestriction(" :- ", expr[1]);
}

void Printer::writeRestriction(std::string_view keyword, const Expr& condition, Level level) {
  if (isTrue(condition)) return;
  out_ += keyword;
  write(condition, level);
}

void Printer::writeIf(const Expr& expr) {
  const Expr* branch = &expr;
  for (; branch->kind == ExprKind::If; branch = branch->operands[2]) {
    writeEnclosed(branch == &expr ? "if " : " elsif ", branch->operands.first(2), " then ", "");
  }
  out_ += " else ";
  write(*branch);
}

void Printer::writeCase(const Expr& expr) {
  out_ += "case ";
  writeDetermined(expr[0]);
  for (size_t i = 1; i < expr.operands.size(); ++i) {
    out_ += i == 1 ? " of " : ", ";
    write(*expr.as<Match>().patterns[i - 1]);
    out_ += " -> ";
    write(expr[i]);
  }
}

void Printer::writeTypings(List<Typing> typings) {
  for (size_t i = 0; i < typings.size(); ++i) {
    if (i > 0) out_ += ", ";
    write(*typings[i].binding);
    if (i + 1 < typings.size() && typings[i + 1].type == typings[i].type) continue;
    out_ += " : ";
    write(program_.view(at_, typings[i].type), TypeLevel::Arrow);
  }
}

void Printer::write(const Pattern& pattern, bool inner) {
  const auto parts = [&](std::string_view open, List<const Pattern*> items, std::string_view close) {
    out_ += open;
    separated(items, ", ", [&](const Pattern* item) { withStack([&] { write(*item, true); }); });
    out_ += close;
  };
  switch (pattern.kind) {
    case PatternKind::Wildcard: out_ += '_'; return;
    case PatternKind::Bind: out_ += pattern.local->name.text(); return;
    case PatternKind::Equal:
      if (inner && pattern.value->kind != ExprKind::Literal) out_ += '=';
      return write(*pattern.value);
    case PatternKind::Product: return parts("(", pattern.parts, ")");
    case PatternKind::Record:
      write(*pattern.value);
      return parts(
          "(", pattern.parts[0]->kind == PatternKind::Product ? pattern.parts[0]->parts : pattern.parts, ")");
    case PatternKind::Enumeration: return parts("<. ", pattern.parts, " .>");
    case PatternKind::Concatenation:
      parts("<. ", pattern.parts.first(pattern.parts.size() - 1), " .> ^ ");
      return parts("", pattern.parts.last(1), "");
  }
}

}  // namespace rslc::core
