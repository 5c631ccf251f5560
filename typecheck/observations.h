// What the checker has seen of the text and core does not keep. Lint reads it.
#pragma once

#include <vector>

#include "core/decl.h"

namespace rslc {

struct LoadedFile;

struct Observations {
  /// A name in a pattern that binds afresh, where a constant of that name and type is in sight.
  struct Shadowing {
    const core::Local* local;
    const core::Value* constant;
  };

  std::vector<Shadowing> shadowings;
  /// What a `hide` withholds of the definitions that are written in it.
  std::vector<const core::Decl*> hidden;
  /// The expressions that are in no member of a module: those of subtypes and of transition systems.
  std::vector<const core::Expr*> looseTexts;
  /// For each file, by its index, those whose modules it names.
  std::vector<std::vector<const LoadedFile*>> filesUsed;

  /// Whether a name somewhere may refer to the definition or the local that has this span.
  bool isUsed(Span definition) const { return definition.begin < used_.size() && used_[definition.begin]; }
  void markUsed(Span definition) {
    if (definition.begin >= used_.size()) used_.resize(2 * size_t{definition.begin} + 1);
    used_[definition.begin] = true;
  }

private:
  std::vector<bool> used_;
};

}  // namespace rslc
