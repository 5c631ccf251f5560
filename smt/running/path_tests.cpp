#include "smt/running/path_tests.h"

#include <fmt/core.h>

#include "core/print.h"

namespace rslc::smt {
namespace {

using core::ExprKind;
using core::Ref;
using core::TypeKind;
using eval::Term;

/// The expression, if it is a call of a function with a postcondition, as a test of that.
const core::Expr* byPostcondition(eval::Terms& terms, core::Printer& printer, const core::Expr& expr) {
  if (expr.kind != ExprKind::Call || expr[0].kind != ExprKind::Value) return nullptr;
  const core::Decl& owner = *ownerOf(expr[0].as<core::Reference>().ref).decl;
  const auto* definition = owner.kind == core::DeclKind::Definition ? &owner.as<core::Definition>() : nullptr;
  if (definition == nullptr || definition->post == nullptr || definition->parameters.size() != 1)
    return nullptr;
  const core::Pattern* parameters = definition->parameters[0];
  const bool takesNothing = parameters->kind == core::PatternKind::Wildcard;
  Term call = terms.make.call({}, expr.operands[0],
                              takesNothing ? expr.operands[1] : terms.make.valueOf(*parameters));
  Term post = const_cast<Term>(definition->post);
  Term test = post->stateful || definition->result->kind == core::PatternKind::Wildcard
                  ? terms.make.match(ExprKind::Post, {}, post->type, definition->result,
                                     {terms.truth(true), call, post})
                  : terms.make.let({}, definition->result, call, post);
  const bool areSameNames = printer.expr(*call) == printer.expr(expr);
  return takesNothing || areSameNames ? test : terms.make.let({}, parameters, expr.operands[1], test);
}

}  // namespace

std::vector<Path::Test> testsOf(eval::Terms& terms, const core::Expr& expr, const core::Place* at,
                                List<Named> inputs, List<Named> outputs, List<Term> values) {
  core::Printer printer(terms.program, at);
  std::vector<Path::Test> tests;
  std::string before = expr.stateful ? "initialise ; " : "";
  std::string names;
  const Term* value = &values[2];
  for (const Named& input : inputs) {
    const std::string text = printer.determined(**value++);
    input.isVariable ? before += fmt::format("{} := {} ; ", input.name, text)
                     : names += fmt::format("{}{} = {}", names.empty() ? "let " : ", ", input.name, text);
  }
  const std::string after = names.empty() ? "" : " end";
  before += names.empty() ? "" : names + " in ";
  if (const core::Expr* oracle = byPostcondition(terms, printer, expr)) {
    const Ref callee = expr[0].as<core::Reference>().ref;
    tests.push_back({fmt::format(
        "{}({}){}", before, core::Printer(terms.program, at).viewedAt(callee.place).expr(*oracle), after)});
  }
  std::string expected = expr.type->is(TypeKind::Unit) ? "" : "result' = " + printer.expr(*values[0]);
  for (const Named& output : outputs)
    expected +=
        fmt::format("{}{} = {}", expected.empty() ? "" : " /\\ ", output.name, printer.expr(**value++));
  if (outputs.empty() && !expected.empty()) {
    const bool isCall = expr.kind == ExprKind::Call;
    tests.push_back({before + (isCall ? "" : "("), true,
                     fmt::format("{} = {}{}", isCall ? "" : ")", printer.expr(*values[0]), after)});
  }
  tests.push_back({before + "let result' = ", true,
                   fmt::format(" in {} end{}", expected.empty() ? "true" : expected, after)});
  return tests;
}

}  // namespace rslc::smt
