// What the solver is told about RSL's collections and numbers. Every axiom here is true of RSL, and a proof
// trusts them all.
//
// They are templates, which a script fills in for each type that needs them. `$name` is a function of the
// same type; `$keys.name` and `$results.name` are those of the sets of its first and second part; `$S`, `$K`
// and `$V` are the sorts of the type and of those parts.
#pragma once

#include <span>
#include <string_view>

#include "core/type.h"

namespace rslc::smt {

struct Theory {
  struct Function {
    std::string_view name;
    std::string_view declaration;
  };

  struct Axioms {
    /// The functions that must all be in use, with blanks between them. Besides: `rich`, for what is too
    /// costly for a first attempt; and `few`, `many` or `integers`, for what the first part of the type has.
    std::string_view needs;
    std::string_view text;
  };

  std::span<const Function> functions;
  std::span<const Axioms> axioms;
};

/// For Set, List, Map, or else numbers.
const Theory& theoryOf(core::TypeKind kind);

}  // namespace rslc::smt
