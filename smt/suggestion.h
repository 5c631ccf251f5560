// What the solver's model says of the variables and the underspecified values. It is only a place to start a
// search: what cannot be read from it is made up.
#pragma once

#include "smt/encoder.h"
#include "smt/sampler.h"
#include "smt/solver.h"

namespace rslc::smt {

class Suggestion {
public:
  /// The solver has just checked the encoder's script.
  Suggestion(Encoder& encoder, Solver& solver)
      : encoder_(encoder), script_(encoder.script), solver_(solver) {}

  eval::Value valueOf(const core::Pattern& binding, const core::Type* type, Sampler& sampler);
  eval::Value resultOf(core::Ref definition, const Parts& arguments, const core::Type* type,
                       Sampler& sampler);

private:
  std::optional<eval::Value> read(const std::string& term, const core::Type* type, Sampler& sampler);
  eval::Value readOrSample(const std::string* term, const core::Type* type, Sampler& sampler);
  std::optional<std::string> write(const eval::Value& value, const core::Type* type);

  Encoder& encoder_;
  Script& script_;
  Solver& solver_;
  size_t questions_ = 0;
};

/// A number as SMT-LIB writes it, such as `(- (/ 1.0 3.0))`.
std::optional<eval::Value> readNumber(std::string_view text, bool isReal);

}  // namespace rslc::smt
