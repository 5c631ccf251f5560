// The code of a program, as far as it has been needed, and all that the code points to.
#pragma once

#include <deque>
#include <map>
#include <optional>

#include "core/equated.h"
#include "core/free_locals.h"
#include "core/program.h"
#include "eval/coverage.h"
#include "eval/machine/code.h"
#include "eval/machine/model.h"

namespace rslc::eval {

/// What a register can stand for: a core::Local; the core::Place of a `local`, for its store, or of an object
/// array, for its index; or a Slot, for what it held before.
using Name = const void*;

struct Binding {
  Register value;
  /// A type that the value is known to be in, or null.
  const core::Type* known;
  /// Every closure captures it, since it is not a local that the text names.
  bool implicit;
  /// If there is one, the name stands for this field of the value. It is fetched where it is used, which is
  /// where it may be possible to take it out of a record that is no longer needed.
  std::optional<uint32_t> field;
};

using Bindings = std::vector<std::pair<Name, Binding>>;

/// What it takes to tell whether a value of a maximal type is in one of its subtypes.
enum class Demand : uint8_t { Nothing, Finiteness, Restrictions };

class Library {
public:
  /// A `local` at one place. The first slots of its store hold what it has captured.
  struct Block {
    Layout layout;
    Bindings captured;
    bool isLaidOut;
  };

  /// The ways in which one definition is compiled.
  enum class Use : uint8_t { Called, WhyFalse, WhyTrue };

  Library(core::Program& source, size_t mostBits, Coverage* counters, Model* meanings)
      : program(source),
        bits(mostBits),
        coverage(counters),
        model(meanings),
        isTrial(meanings != nullptr && meanings->isTrial),
        equated(source) {}

  core::Program& program;
  const size_t bits;  // Limits::bits
  Coverage* const coverage;
  bool counting = true;
  Model* const model;
  /// Outcome::hidesFaults, of any code that has been compiled.
  bool hidesFaults = false;
  /// Then every call keeps its frame, so that a fault can be traced to the call that caused it.
  const bool isTrial;
  core::Equated equated;

  Layout globals;
  std::unordered_map<const core::Place*, Block> blocks;
  std::unordered_map<core::Ref, Slot> slots;
  std::unordered_map<std::pair<core::Ref, Use>, const Code*, PairHash> functions;
  std::unordered_map<const core::Type*, const Code*> tests;
  /// By their numbers of arguments.
  std::unordered_map<size_t, const Code*> openFunctions;

  core::FreeLocals freeLocals;
  std::unordered_map<const core::Type*, Demand> demands;
  std::unordered_map<const core::Type*, bool> closedTypes;
  std::unordered_map<std::pair<const core::Type*, const core::Type*>, bool, PairHash> inclusions;

  Code& newCode(std::string name);
  /// Code that `compile` fills in when it is first called.
  Code& deferred(std::string name, size_t parameters, std::function<void(Code&)> compile);
  /// Makes finished code known to `codeAt`.
  void publish(const Code& code) { byAddress_[code.instructions.data()] = &code; }
  const Code& codeAt(const Instruction* instruction) const {
    return *(--byAddress_.upper_bound(instruction))->second;
  }

  const Value* keep(Value value) { return &constants_.emplace_back(std::move(value)); }
  const Remark* keep(Remark remark) { return &remarks_.emplace_back(std::move(remark)); }

private:
  std::deque<Code> code_;
  std::map<const Instruction*, const Code*> byAddress_;
  std::deque<Value> constants_;
  std::deque<Remark> remarks_;
};

}  // namespace rslc::eval
