// The locals that an expression, a type or a `local` block uses and does not bind.
#pragma once

#include <unordered_map>
#include <vector>

#include "core/decl.h"

namespace rslc::core {

/// Each result is in order of first use, and lasts as long as this object.
class FreeLocals {
public:
  List<const Local*> of(const Expr& expr);
  /// Those in the restrictions of its subtypes.
  List<const Local*> of(const Type* type);
  List<const Local*> of(const Module& block);

private:
  class Collector;
  template <class Item>
  List<const Local*> remembered(const Item& item);

  std::unordered_map<const void*, std::vector<const Local*>> known_;
};

}  // namespace rslc::core
