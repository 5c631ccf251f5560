// A meaning for what a specification leaves open. The machine asks for its parts as a run needs them.
#pragma once

#include "core/place.h"
#include "eval/values/value.h"

namespace rslc::eval {

class Machine;

class Model {
public:
  /// What all models agree on.
  Model() = default;
  explicit Model(size_t valuesOfSort) : isTrial(true), sortSize(valuesOfSort) {}
  Model(const Model&) = delete;
  Model& operator=(const Model&) = delete;
  virtual ~Model() = default;

  /// It is one model of many, which is being tried for a counterexample.
  const bool isTrial = false;
  /// The values of each sort are the small integers below this. If it is 0, they are not known.
  const size_t sortSize = 0;
  /// `hd` of a set or map takes the member at this index, counting round and round.
  size_t choice = 0;
  /// It is also the environment of a run, which takes any output and gives any input that nothing else does.
  bool answers = false;

  /// For a Definition without a body.
  virtual Value valueOf(Machine& asking, core::Ref definition) = 0;
  /// Calls what Machine::openFunction has made of `key`.
  virtual Value resultOf(Machine& asking, const Value& key, Value argument) = 0;
  /// What it gives as the input with this number, from 1.
  virtual Value inputOn(core::Ref /*channel*/, size_t /*number*/) { stopAsOpen("nothing gives this input"); }
};

}  // namespace rslc::eval
