// Small values of a type, made at random but the same in every run. They often repeat each other and the
// literals of the specification, since that is what conditions ask for. These functions run inside
// Machine::attempt.
#pragma once

#include <random>

#include "smt/value_parts.h"

namespace rslc::smt {

class Sampler {
public:
  using Value = eval::Value;
  using Type = core::Type;

  struct Hooks {
    /// Whether a value of the type that a subtype restricts is in that subtype.
    std::function<bool(const Value&, const Type*)> meets;
    /// A new function, whose results are still open.
    std::function<Value(const Type*)> function;
  };

  Sampler(core::Program& program, size_t sortSize, Hooks hooks)
      : program_(program), sortSize_(sortSize), hooks_(std::move(hooks)) {}

  size_t below(size_t bound) { return random_() % bound; }
  bool oneIn(size_t cases) { return below(cases) == 0; }

  /// Most likely in the type, and about this large.
  Value sample(const Type* type, size_t size);
  Value mutated(const Value& value, const Type* type, size_t size);
  /// Values that are a little simpler, the simplest first. They may lie outside a subtype.
  std::vector<Value> simpler(const Value& value, const Type* type);
  bool isIn(const Value& value, const Type* type);

  /// From now on, the value and its parts are often taken.
  void offer(const Value& value, const Type* type) { add(offered_, value, type); }
  /// The same until `forgetRecent`.
  void remember(const Value& value, const Type* type) { add(recent_, value, type); }
  void forgetRecent() { recent_.clear(); }

private:
  using Pool = std::unordered_map<const Type*, std::vector<Value>>;

  void add(Pool& pool, const Value& value, const Type* type);
  const Value* pick(const Pool& pool, const Type* type);
  Value sampleStructure(const Type* type, size_t size);
  Value sampleNumber(const Type* type, size_t size);
  Value sampleVariant(const Type* type, size_t size);
  Value shifted(const Value& number, const Type* type);

  core::Program& program_;
  size_t sortSize_;
  Hooks hooks_;
  std::mt19937_64 random_{1};
  Pool offered_;
  Pool recent_;
  size_t depth_ = 0;
};

}  // namespace rslc::smt
