// The table of predefined operators, which serves the checker, the printer, the evaluator and the
// obligations. Its rows are in builtins.def.
#pragma once

#include <cstdint>
#include <string_view>

#include "base/arena.h"

namespace rslc::core {

enum class Builtin : uint8_t {
#define RSLC_BUILTIN(name, spelling, left, right, result, precondition) name,
#include "core/builtins.def"
};

/// A type in an operator's signature.
enum class Form : uint8_t {
  None,
  Bool,
  Int,
  Real,
  A,
  B,
  SetInt,
  SetA,
  SetB,
  ListA,
  MapAB,
  MapBC,
  MapAC,
  FunAB,
  FunBC,
  FunAC,
  ArrayAB
};

enum class Precondition : uint8_t {
  None,
  DivisorNotZero,
  IntPowerDefined,
  RealPowerDefined,
  Finite,
  NotEmpty,
  InDomain
};

struct BuiltinInfo {
  Builtin id;
  std::string_view spelling;
  Form left;
  Form right;  // None for a prefix operator
  Form result;
  Precondition precondition;

  size_t arity() const { return right == Form::None ? 1 : 2; }
};

const BuiltinInfo& infoOf(Builtin builtin);

/// The meanings of one operator.
List<BuiltinInfo> builtinsSpelled(std::string_view spelling);

/// Whether it takes an element of a list, a map or an array.
inline bool isApplication(Builtin builtin) { return infoOf(builtin).spelling.empty(); }

bool isOperatorName(std::string_view name);
bool isPrefixOperator(std::string_view name);

/// "T-set >< T-set -> T-set".
std::string signatureOf(const BuiltinInfo& info);

/// What has gone wrong when the precondition is false: "division by zero".
std::string_view violationOf(Precondition precondition);

}  // namespace rslc::core
