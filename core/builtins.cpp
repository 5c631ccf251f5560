#include "core/builtins.h"

#include <algorithm>
#include <array>
#include <string>

namespace rslc::core {
namespace {

constexpr std::array table = {
#define RSLC_BUILTIN(name, spelling, left, right, result, precondition) \
  BuiltinInfo{Builtin::name, spelling, Form::left, Form::right, Form::result, Precondition::precondition},
#include "core/builtins.def"
};

std::string spelled(Form form) {
  switch (form) {
    case Form::None: return "";
    case Form::Bool: return "Bool";
    case Form::Int: return "Int";
    case Form::Real: return "Real";
    case Form::A: return "A";
    case Form::B: return "B";
    case Form::SetInt: return "Int-set";
    case Form::SetA: return "A-set";
    case Form::SetB: return "B-set";
    case Form::ListA: return "A-list";
    case Form::MapAB: return "(A -m-> B)";
    case Form::MapBC: return "(B -m-> C)";
    case Form::MapAC: return "(A -m-> C)";
    case Form::FunAB: return "(A -> B)";
    case Form::FunBC: return "(B -> C)";
    case Form::FunAC: return "(A -> C)";
    case Form::ArrayAB: return "(array A of B)";
  }
  return "";
}

}  // namespace

const BuiltinInfo& infoOf(Builtin builtin) { return table[static_cast<size_t>(builtin)]; }

List<BuiltinInfo> builtinsSpelled(std::string_view spelling) {
  const auto matches = [&](const BuiltinInfo& info) { return info.spelling == spelling; };
  const auto* first = std::find_if(table.begin(), table.end(), matches);
  return {first, std::find_if_not(first, table.end(), matches)};
}

// `==` and `wait` are operators that only the user gives a meaning.
bool isPrefixOperator(std::string_view name) {
  return name == "wait" || std::ranges::any_of(builtinsSpelled(name),
                                               [](const BuiltinInfo& info) { return info.arity() == 1; });
}
bool isOperatorName(std::string_view name) {
  return name == "==" || name == "wait" || !builtinsSpelled(name).empty();
}

std::string signatureOf(const BuiltinInfo& info) {
  return spelled(info.left) + (info.arity() == 2 ? " >< " : "") + spelled(info.right) + " -> " +
         spelled(info.result);
}

std::string_view violationOf(Precondition precondition) {
  switch (precondition) {
    case Precondition::None: return "";
    case Precondition::DivisorNotZero: return "division by zero";
    case Precondition::IntPowerDefined: return "a negative exponent, or zero to the power of zero";
    case Precondition::RealPowerDefined:
      return "zero to a power that is not positive, or a negative number to a power that is not whole";
    case Precondition::Finite: return "an infinite collection where a finite one is needed";
    case Precondition::NotEmpty: return "an empty collection where a member is needed";
    case Precondition::InDomain: return "an index or key that is not there";
  }
  return "";
}

}  // namespace rslc::core
