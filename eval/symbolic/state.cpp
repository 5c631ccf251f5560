// Symbolic: variables, channels, object arrays and `local`. A variable of an object array is held as an array
// from the indices.
#include <algorithm>

#include "base/stack.h"
#include "base/temporarily.h"
#include "core/accesses.h"
#include "eval/symbolic/guide.h"
#include "eval/symbolic/symbolic.h"

namespace rslc::eval {
namespace {

using core::DeclKind;
using core::Place;
using core::TypeKind;

const core::Definition& indexOf(const Place* array) {
  return array->site->as<core::Module>().index->as<core::Definition>();
}

}  // namespace

void Symbolic::hold(Ref variable, Term value) {
  if (std::ranges::count(state_, variable, &State::value_type::first) == 0)
    state_.emplace_back(variable, nullptr);
  slotOf(variable, state_) = value;
}

Term Symbolic::anyValueOf(Ref variable) {
  const Type* type = storedType(variable);
  requireInhabited(type);
  const size_t first = path_.size();
  Term value = forAll(*make_.bind(terms.local(variable.decl->name.text(), type)), type);
  path_[first].variable = variable;
  return value;
}

Term Symbolic::firstValueOf(Ref variable) {
  if (!namesEffects_ || !contextOf(variable.place).empty() ||
      (guide_ != nullptr && !guide_->hasAxiomsOn(variable)))
    return nullptr;
  Term constant = terms.reference(natures_.effects.firstValueOf(variable));
  return guide_ != nullptr ? rewrite({}, constant).term : constant;
}

Term Symbolic::initialArrayOf(Ref variable) {
  const Type* type = storedType(variable);
  const core::Local* each = terms.local("i", type->part(0));
  const std::vector<const Place*> arrays = contextOf(variable.place).arrays;
  const auto initialAt = [&](Term key) {
    const Temporarily indices(indices_, indices_);
    for (size_t i = 0; i < arrays.size(); ++i)
      indices_[arrays[i]] = arrays.size() == 1 ? key : terms.component(key, i);
    return inCallee(variable, [&] {
      const Expr& initial = *variable.decl->as<core::Variable>().initial;
      Term value = evaluate(initial);
      requireMember(Condition::Kind::Initial, initial.span, "", value, program_.typeOf(variable));
      return value;
    });
  };
  if (guide_ != nullptr) {
    aside([&] { initialAt(forAll(*make_.bind(each), indexTypeOf(variable))); });
  }
  Term element = closedValue([&] { return quietly([&] { return initialAt(terms.use(each)); }); });
  if (element == nullptr)
    throw Unsupported{variable.decl->span, "rslc cannot state this initial value as a formula"};
  return make_.binder(ExprKind::ArrayComprehension, {}, type,
                      std::array{core::Typing{make_.bind(each), each->type}}, {element});
}

Term Symbolic::initialValueOf(Ref variable) {
  const Expr* initial = variable.decl->as<core::Variable>().initial;
  const std::string_view name = variable.decl->name.text();
  if (!contextOf(variable.place).arrays.empty()) return named(initialArrayOf(variable), name);
  Term value = named(inCallee(variable, [&] { return evaluate(*initial); }), name);
  // In a proof, its declaration raises this.
  if (guide_ != nullptr)
    requireMember(Condition::Kind::Initial, initial->span, "", value, program_.typeOf(variable));
  return value;
}

void Symbolic::dropWrites(const Expr& expr, const core::Place* at) {
  for (const Ref variable : writtenBy(accessesOf(program_.types, expr), at))
    std::erase_if(state_, [&](const auto& entry) { return entry.first == variable; });
}

void Symbolic::startFrom(List<Ref> declarations) {
  for (Ref variable : natures_.variablesOf(declarations)) {
    if (contextOf(variable.place).block != nullptr) continue;
    if (relation_ != nullptr) variable = program_.substitute(*relation_, variable);
    if (variable.decl == nullptr || std::ranges::count(state_, variable, &State::value_type::first) > 0)
      continue;
    hold(variable, anyValueOf(variable));
  }
  before_ = state_;
}

Term& Symbolic::slotOf(Ref variable, State& state) {
  const auto found = std::ranges::find(state, variable, &State::value_type::first);
  if (found == state.end()) throw Unsupported{{}, "it uses a variable that is not in reach here"};
  return found->second;
}

const core::Type* Symbolic::indexTypeOf(Ref variable) {
  std::vector<const Type*> indices;
  for (const Place* array : contextOf(variable.place).arrays)
    indices.push_back(program_.typeOf({array->parent, array->site}));
  return program_.types.tupleOf(indices);
}

const core::Type* Symbolic::storedType(Ref variable) {
  const Type* type = program_.typeOf(variable);
  if (contextOf(variable.place).arrays.empty()) return type;
  // The restriction of a type in the array may depend on the index, which the elements of an array cannot.
  const Temporarily elsewhere(root_, program_.top());
  return program_.types.of(TypeKind::Array, terms.unrestricted(indexTypeOf(variable)),
                           isPathBound(type) ? terms.unrestricted(type) : type);
}

Symbolic::Indices Symbolic::indicesFor(const core::Reference& reference, Ref ref) {
  Indices indices = indices_;
  const bool isPlain = std::ranges::all_of(reference.subscripts,
                                           [](const core::Subscript& item) { return item.array != nullptr; });
  for (const Place* array : contextOf(ref.place).arrays) {
    const Type* type = program_.typeOf({array->parent, array->site});
    const auto subscript = std::ranges::find(reference.subscripts, array->site, &core::Subscript::array);
    if (subscript != reference.subscripts.end() && isPlain) {
      indices[array] = named(evaluate(*subscript->value), "index");
      requireMember(Condition::Kind::Index, subscript->value->span, std::string(array->site->name.text()),
                    indices[array], type);
    } else if (!array->encloses(at_) || !isPlain) {
      // The element is chosen by an actual parameter, or by an array that is made on the spot.
      abstract_ = true;
      indices[array] = unknown("index", type);
    }
  }
  return indices;
}

Term Symbolic::keyOf(Ref variable) {
  std::vector<Term> key;
  for (const Place* array : contextOf(variable.place).arrays) {
    const auto given = indices_.find(array);
    const List<const core::Value*> names = indexOf(array).values;
    if (given != indices_.end()) {
      key.push_back(given->second);
    } else if (std::ranges::all_of(names, [](const core::Value* name) { return name->path.size() <= 1; })) {
      std::vector<Term> parts;
      for (const core::Value* name : names) parts.push_back(terms.reference({array, name}));
      key.push_back(make_.tuple({}, parts));
    } else {
      throw Unsupported{array->site->span,
                        "rslc does not reason about the variables of an array with so nested an index"};
    }
  }
  return key.empty() ? nullptr : make_.tuple({}, key);
}

Term Symbolic::read(const core::Reference& reference) {
  const Ref variable = viewed(reference.ref);
  const Temporarily indices(indices_, indicesFor(reference, variable));
  if (std::ranges::count(contested_, variable) > 0) forget({&variable, 1});
  Term held = slotOf(variable, reference.kind == ExprKind::PreName ? before_ : state_);
  Term key = keyOf(variable);
  return key != nullptr ? terms.elementOf(held, key) : held;
}

void Symbolic::assign(const core::Reference& assignment) {
  const Ref variable = viewed(assignment.ref);
  const std::string_view name = variable.decl->name.text();
  Term value = named(evaluate(assignment[0]), name);
  const Temporarily indices(indices_, indicesFor(assignment, variable));
  requireMember(Condition::Kind::Assignment, assignment.span, std::string(name), value,
                program_.typeOf(variable));
  if (Term key = keyOf(variable)) {
    value = named(terms.updated(slotOf(variable, state_), key, value), name);
  }
  slotOf(variable, state_) = value;
}

void Symbolic::initialise(const core::Reference& reference) {
  const Place* object = viewed(reference.ref).place;
  for (const Ref variable : writtenBy(nullptr, nullptr)) {
    const core::Context context = contextOf(variable.place);
    if (!core::owns(object, variable.place) || context.block != contextOf(object).block) continue;
    const Expr* initial = variable.decl->as<core::Variable>().initial;
    // One element of an array may be initialised alone.
    if (Term first = initial == nullptr ? firstValueOf(variable) : nullptr) {
      hold(variable, first);
    } else if (!contextOf(object).arrays.empty() || (initial == nullptr && !isRun_)) {
      forget({&variable, 1});
    } else {
      hold(variable, initial != nullptr ? initialValueOf(variable)
                                        : unknown(variable.decl->name.text(), storedType(variable)));
    }
  }
}

Term Symbolic::communicate(const core::Reference& reference) {
  const Ref channel = viewed(reference.ref);
  Term value = reference.kind == ExprKind::Output ? evaluate(reference[0]) : nullptr;
  const Temporarily indices(indices_, indicesFor(reference, channel));
  const std::string name(channel.decl->name.text());
  if (value == nullptr) return unknown(name, program_.typeOf(channel));
  requireMember(Condition::Kind::Output, reference.span, name, value, program_.typeOf(channel));
  return terms.unit();
}

Term Symbolic::evaluateBlock(const core::BlockExpr& expr) {
  const auto& block = expr.block->as<core::Module>();
  const Place* place = program_.view(at_, block.place);
  const size_t outer = state_.size();
  const Temporarily constants(constants_, constants_);
  std::vector<Ref> inside;
  natures_.uses.collect(at_, &expr, inside);
  // In a recursion that is written out, each activation has variables of its own.
  State hidden;
  std::ranges::copy_if(state_, std::back_inserter(hidden), [&](const auto& entry) {
    return guide_ != nullptr && contextOf(entry.first.place).block == place;
  });
  for (const Ref entity : natures_.variablesOf(inside)) {
    if (contextOf(entity.place).block != place ||
        (guide_ == nullptr && std::ranges::count(state_, entity, &State::value_type::first) > 0))
      continue;
    const Expr* initial = entity.decl->as<core::Variable>().initial;
    const std::string_view name = entity.decl->name.text();
    hold(entity, initial == nullptr ? unknown(name, storedType(entity)) : initialValueOf(entity));
  }
  for (const core::Decl* member : observer_ != nullptr && guide_ == nullptr
                                      ? List<const core::Decl*>(block.members)
                                      : List<const core::Decl*>()) {
    if (member->isModule() || member->kind == DeclKind::Axiom)
      throw Unsupported{member->span, "rslc raises no obligations for an object or an axiom in a `local`"};
    const Temporarily home(at_, place);
    if (member->kind == DeclKind::Variable) {
      examine(*member);
      continue;
    }
    aside([&] {
      // A function may be called in any state.
      if (member->kind == DeclKind::Definition && member->type->has(Type::HasAccess))
        forget(writtenBy(nullptr, nullptr));
      examine(*member);
    });
  }
  Term value = evaluate(expr[0]);
  state_.resize(outer);
  for (const auto& [variable, earlier] : hidden) hold(variable, earlier);
  return value;
}

// Sides that share no variable which one writes can be taken one after the other. Such a variable may hold
// anything whenever it is read, and afterwards.
Term Symbolic::evaluateParallel(const Expr& expr) {
  const bool isOverRange = expr.kind == ExprKind::ParallelOver;
  std::vector<Ref> shared;
  for (size_t side = 0; side < 2; ++side) {
    const std::vector<Ref> used = usedBy(accessesOf(program_.types, expr[isOverRange ? 1 : 1 - side]), at_);
    std::ranges::copy_if(writtenBy(accessesOf(program_.types, expr[side]), at_), std::back_inserter(shared),
                         [&](Ref variable) { return std::ranges::count(used, variable) > 0; });
  }
  if (!shared.empty() && guide_ != nullptr)
    throw Unsupported{expr.span, "rslc does not run parallel processes that share a variable with unknowns"};
  const Temporarily outside(contested_, contested_);
  contested_.insert(contested_.end(), shared.begin(), shared.end());
  if (isOverRange) {
    aside([&] {
      forAll(expr.as<core::Binder>().typings);
      assume(evaluate(expr[0]));
      evaluate(expr[1]);
    });
    forget(shared);
    return terms.unit();
  }
  // Each side runs whether the other ends or not, so neither may rely on the other's path.
  const Branch left = explore({}, [&] { return evaluate(expr[0]); });
  const Branch right = explore({}, [&] { return evaluate(expr[1]); });
  const State start = state_;
  for (const Branch* side : {&left, &right}) {
    for (const Step& step : side->steps) push(step);
    for (size_t i = 0; i < state_.size(); ++i) {
      if (side->state[i].second != start[i].second) state_[i] = side->state[i];
    }
  }
  forget(shared);
  // What one side inputs may be just what the other outputs.
  abstract_ = abstract_ || std::ranges::any_of(left.steps, &Step::isVariable) ||
              std::ranges::any_of(right.steps, &Step::isVariable);
  return terms.unit();
}

std::vector<core::Ref> Symbolic::usedBy(const core::Accesses* accesses, const Place* at) {
  std::vector<core::Access> writes;
  for (const core::Access& access : itemsOf(accesses)) {
    if (access.mode <= core::Mode::Write) writes.push_back({core::Mode::Write, false, access.target});
  }
  return writtenBy(program_.types.accesses(writes), at);
}

// Without a place, these are all the variables.
std::vector<core::Ref> Symbolic::writtenBy(const core::Accesses* accesses, const Place* at) {
  std::vector<Ref> written;
  for (const auto& entry : state_) {
    const Ref variable = entry.first;
    const auto writes = [&](const core::Access& access) {
      Ref target = program_.view(at, access.target);
      if (relation_ != nullptr) target = program_.substitute(*relation_, target);
      return access.mode == core::Mode::Write &&
             (target.decl != nullptr ? target == variable : target.place->encloses(variable.place));
    };
    if (at == nullptr || std::ranges::any_of(itemsOf(accesses), writes)) written.push_back(variable);
  }
  return written;
}

void Symbolic::forget(List<Ref> variables) {
  for (const Ref variable : variables) {
    Term value = unknown(variable.decl->name.text(), storedType(variable));
    slotOf(variable, state_) = value;
    abstract_ = true;
  }
}

}  // namespace rslc::eval
