// A meaning for what a specification leaves open. The machine asks for its parts as a run needs them.
#pragma once

#include "core/place.h"
#include "eval/values/value.h"

namespace rslc::eval {

class Model {
public:
  explicit Model(size_t valuesOfSort) : sortSize(valuesOfSort) {}
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  virtual ~Model() = default;

  /// The values of each sort are the small integers below this.
  const size_t sortSize;
  /// `hd` of a set or map takes the member at this index, counting round and round.
  size_t choice = 0;

  /// For a Definition without a body.
  virtual Value valueOf(core::Ref definition) = 0;
  /// Calls what Machine::openFunction has made of `key`.
  virtual Value resultOf(const Value& key, Value argument) = 0;
};

}  // namespace rslc::eval
