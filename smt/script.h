// An SMT-LIB script as it is put together. It declares a sort or a function of the theories when that is
// first used, and ends with just the axioms that those need. Any of its functions may throw
// eval::Unsupported.
#pragma once

#include <deque>
#include <map>
#include <set>

#include "eval/symbolic/natures.h"

namespace rslc::smt {

using Texts = std::vector<std::string>;

/// `(function argument...)`, or the function alone.
std::string applied(std::string_view function, const Texts& arguments);
inline std::string negation(const std::string& formula) { return applied("not", {formula}); }
/// These leave out `true`.
std::string conjunction(Texts conjuncts);
std::string implication(const std::string& premise, const std::string& conclusion);

struct ScriptOptions {
  /// Sorts as the integers, or with so many values; and otherwise as anything.
  static constexpr size_t endless = SIZE_MAX;
  size_t sortSize = 0;
  /// With the axioms that are too costly for a first attempt.
  bool rich = false;
};

class Script {
public:
  using Type = core::Type;

  /// How the values of a product or a variant are made and taken apart.
  struct Constructor {
    std::string name;
    Texts selectors;
    std::vector<const Type*> fields;  // as declared, for a variant
  };

  Script(core::Program& program, eval::Natures& natures, ScriptOptions options)
      : program_(program), natures_(natures), options_(options) {}

  /// A new symbol that recalls the name.
  std::string symbol(std::string_view name);
  void declare(std::string command);
  void assertThat(const std::string& formula, std::string_view comment = {});
  std::string finish();

  // ---- sorts.cpp

  const std::string& sortOf(const Type* type);
  /// For a product, Unit, a variant, or a sort whose size is given.
  const std::vector<Constructor>& constructorsOf(const Type* type);
  std::string construct(const Type* type, size_t constructor, const Texts& fields);
  std::string select(const Type* type, size_t constructor, size_t field, const std::string& value);
  std::string isMadeBy(const Type* type, size_t constructor, const std::string& value);
  /// The components of a product, or else the value alone; nothing for Unit.
  Texts spread(const Type* type, const std::string& value);
  std::string character(char32_t code);

  // ---- script.cpp: the theories

  /// The symbol of a function of the theory of a collection type, or of Int for numbers.
  std::string function(const Type* type, std::string_view name);
  std::string apply(const Type* type, std::string_view name, const Texts& arguments = {}) {
    return applied(function(type, name), arguments);
  }
  /// A set or a map with one entry changed.
  std::string stored(const Type* type, const std::string& array, const std::string& key,
                     const std::string& entry);
  /// The type of the sets of a collection's elements, keys or results.
  const Type* setOf(const Type* collection, size_t part);
  /// Until this is called, the sorts of lists hold only the finite ones.
  void allowEndlessLists() { endlessLists_ = true; }

  /// Whether a model of the script is one of RSL, because no axioms stand for more than they say.
  bool isExact() const { return exact_ && !endlessLists_; }
  void markInexact() { exact_ = false; }

private:
  struct Instance {
    const Type* type;
    std::map<std::string, std::string, std::less<>> functions;
    std::set<size_t> asserted;
  };

  struct Sort {
    std::string name;
    std::vector<Constructor> constructors;
    /// For a variant that is no datatype: the function that numbers its constructors.
    std::string tag;
  };

  Instance& instanceOf(const Type* type);
  std::string expand(const Type* type, std::string_view text);
  bool isMet(const Instance& instance, std::string_view need);
  bool addAxioms(size_t instance);

  const Type* keyOf(const Type* type);
  std::string declareSort(const Type* type);
  std::string declareMap(const Type* type);
  bool isDatatype(const Type* type);
  std::vector<const Type*> fieldsIn(const Type* type);
  std::vector<Constructor> layOut(const Type* type);
  void declareDatatypes(const Type* type);
  void refuseIfTooLarge(const Type* variant);
  void axiomatise(const Type* variant, Sort& sort);

  core::Program& program_;
  eval::Natures& natures_;
  ScriptOptions options_;

  Texts declarations_;
  std::string assertions_;
  std::map<std::string, size_t> symbols_;
  std::unordered_map<const Type*, Sort> sorts_;
  std::unordered_map<const Type*, bool> datatypes_;
  std::unordered_map<const Type*, std::array<std::string, 4>> optionals_;
  /// The fields of the products that `construct` has made.
  std::unordered_map<std::string, Texts> tuples_;
  std::map<char32_t, std::string> characters_;
  std::deque<Instance> instances_;
  /// Where `endless` is declared, and what stands there if no list can be.
  std::vector<std::pair<size_t, std::string>> endless_;
  bool endlessLists_ = false;
  bool exact_ = true;
};

}  // namespace rslc::smt
