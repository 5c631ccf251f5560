#include "parser/print/layout.h"

#include <algorithm>

#include "base/stack.h"
#include "parser/print/stylist.h"

namespace rslc::print {

using ast::as;
using Kind = ast::DefinitionKind;

void layOut(const ast::File& file, Listing& listing) { Stylist(listing).style(file); }

// ---- Gaps

uint32_t Stylist::tokenAt(uint32_t offset) const {
  const std::vector<Token>& tokens = listing_.tokens;
  const auto found =
      std::ranges::lower_bound(tokens, offset, {}, [](const Token& token) { return token.span.begin; });
  return static_cast<uint32_t>(found - tokens.begin());
}

void Stylist::allow(uint32_t gap, Group within, uint8_t indent, Break kind) {
  Gap& marked = listing_.gaps[gap];
  marked.kind = kind;
  marked.indent = indent;
  marked.anchor = within.first;
  marked.last = within.last;
}

void Stylist::hang(uint32_t head, Span part, Break kind) {
  allow(start(part), {head, after(part) - 1}, step, kind);
}

void Stylist::align(List<Group> items, Break kind) {
  constexpr uint32_t mostTokens = 5;
  constexpr uint32_t mostBytes = 30;
  const auto isLong = [&](Group item) {
    const Token& first = listing_.tokens[item.first];
    return item.last - item.first >= mostTokens ||
           (first.kind == Tok::TextLiteral && first.span.end - first.span.begin > mostBytes);
  };
  // A long item at the end, such as a lambda, starts a line without scattering the others.
  if (kind == Break::Filling && !items.empty() && std::any_of(items.begin(), items.end() - 1, isLong))
    kind = Break::Together;
  for (size_t i = 1; i < items.size(); ++i)
    allow(items[i].first, {items[0].first, (kind == Break::Filling ? items[i] : items.back()).last}, 0, kind);
}

void Stylist::alignArguments(uint32_t name, List<Group> items) {
  if (items.empty()) return;
  tighten(items[0].first - 1);
  allow(items[0].first, {name, items.back().last}, step, Break::Hanging);
  align(items);
}

std::vector<Stylist::Group> Stylist::split(Group whole, Tok separator) const {
  std::vector<Group> parts = {whole};
  size_t depth = 0;
  for (uint32_t token = whole.first; token <= whole.last; ++token) {
    depth += closerOf(kindOf(token)) != Tok::EndOfFile ? 1 : 0;
    depth -= isCloser(kindOf(token)) ? 1 : 0;
    if (depth > 0 || kindOf(token) != separator) continue;
    parts.back().last = token - 1;
    parts.push_back({token + 1, whole.last});
  }
  return parts;
}

// ---- Modules and declarations

void Stylist::style(const ast::File& file) {
  std::vector<Group> paths;
  for (const Span path : file.context) {
    paths.push_back(group(path));
    for (uint32_t gap = paths.back().first + 1; gap <= paths.back().last; ++gap) tighten(gap);
  }
  align(paths);
  for (const ast::Declaration* module : file.modules) {
    allow(start(module->span), {}, 0, Break::Always);
    styleModule(*module);
  }
  allow(static_cast<uint32_t>(listing_.tokens.size()) - 1, {}, 0, Break::Always);
}

void Stylist::styleModule(const ast::Declaration& declaration) {
  for (const ast::Definition* definition : declaration.definitions) {
    const bool isFirst = definition == declaration.definitions[0];
    const uint32_t head = start(isFirst ? declaration.span : definition->span);
    if (!isFirst) hang(start(declaration.span), definition->span, Break::Always);
    if (definition->kind == Kind::Scheme) {
      styleScheme(as<ast::SchemeDefinition>(*definition), head, Break::Always);
    } else if (definition->kind == Kind::Object) {
      styleObject(as<ast::ObjectDefinition>(*definition), head, Break::Always);
    } else {
      style(*definition);
    }
  }
}

void Stylist::style(const ast::Declaration& declaration) {
  align(styleEach(declaration.forall));
  styleSection(start(declaration.span), declaration.definitions);
}

/// A lone definition may stay on the line of its keyword.
void Stylist::styleSection(uint32_t keyword, List<const ast::Definition*> definitions) {
  for (const ast::Definition* definition : definitions) {
    hang(keyword, definition->span, definitions.size() == 1 ? Break::Together : Break::Always);
    style(*definition);
  }
}

void Stylist::style(const ast::Definition& definition) {
  const uint32_t head = start(definition.span);
  switch (definition.kind) {
    case Kind::Scheme: return styleScheme(as<ast::SchemeDefinition>(definition), head, Break::Together);
    case Kind::Object: return styleObject(as<ast::ObjectDefinition>(definition), head, Break::Together);
    case Kind::Abbreviation:
    case Kind::Variant:
    case Kind::Union:
    case Kind::Record: return styleType(as<ast::TypeDefinition>(definition));
    case Kind::Value: return styleValue(as<ast::ValueDefinition>(definition));
    case Kind::Variable:
    case Kind::Channel: return styleVariable(as<ast::VariableDefinition>(definition));
    case Kind::Axiom:
    case Kind::TestCase:
    case Kind::Assertion: {
      const ast::Expr& expr = *as<ast::Statement>(definition).expr;
      if (definition.name.symbol) hang(head, expr.span);
      return style(expr);
    }
    case Kind::System: return styleSystem(as<ast::System>(definition));
    case Kind::Theory:
    case Kind::Relation: return styleTheory(as<ast::Theory>(definition));
    case Kind::Sort:
    case Kind::Broken: return;
  }
}

void Stylist::styleScheme(const ast::SchemeDefinition& scheme, uint32_t head, Break kind) {
  alignArguments(head, styleEach(scheme.formals));
  hang(head, scheme.body->span, scheme.body->kind == ast::ClassKind::Instantiation ? Break::Together : kind);
  style(*scheme.body, kind);
}

void Stylist::styleObject(const ast::ObjectDefinition& object, uint32_t head, Break kind) {
  styleIndices(object.indices);
  hang(head, object.body->span, object.body->kind == ast::ClassKind::Instantiation ? Break::Together : kind);
  style(*object.body, kind);
}

void Stylist::styleIndices(List<const ast::Typing*> indices) {
  if (!indices.empty()) tighten(start(indices[0]->span) - 1);
  align(styleEach(indices));
}

void Stylist::styleTheory(const ast::Theory& theory) {
  const Group whole = group(theory.span);
  const uint32_t next = after(theory.name.span);
  if (theory.kind == Kind::Relation) {
    tighten(next);
    return styleSection(whole.first, theory.claims);
  }
  allow(next + 1, whole, step, Break::Always);
  styleSection(next + 1, theory.claims);
  allow(whole.last, whole, 0, Break::Always);
}

// ---- Types, values and variables

void Stylist::styleType(const ast::TypeDefinition& definition) {
  const Group whole = group(definition.span);
  const Group right = {whole.first + 2, whole.last};
  allow(right.first, whole, step);
  if (definition.type != nullptr) return style(*definition.type);
  for (const ast::Type* member : definition.members) {
    if (member != nullptr) style(*member);
  }
  for (const ast::Variant* variant : definition.variants)
    styleVariant(*variant, definition.kind == Kind::Record);
  align(split(right, Tok::Bar));
}

void Stylist::styleVariant(const ast::Variant& variant, bool isRecord) {
  std::vector<Group> components;
  for (const ast::Component* component : variant.components) {
    const Span type = component->type->span;
    const Span first = component->destructor.symbol ? component->destructor.span : type;
    components.push_back(
        group(first.to(component->reconstructor.symbol ? component->reconstructor.span : type)));
    if (first != type) hang(start(first), type);
    style(*component->type);
  }
  // Only the line ends part the components of a record.
  isRecord ? align(components, Break::Always) : alignArguments(start(variant.constructor.span), components);
}

void Stylist::styleValue(const ast::ValueDefinition& definition) {
  styleIndices(definition.indices);
  style(*definition.typing);
  if (definition.formal != nullptr) return styleFunction(definition);
  if (const ast::Expr* value = definition.body != nullptr ? definition.body : definition.restriction) {
    hang(start(definition.span), value->span);
    style(*value);
  }
}

void Stylist::styleFunction(const ast::ValueDefinition& definition) {
  const ast::FormalApplication& formal = *definition.formal;
  const uint32_t head = start(formal.span);
  const Group whole = group(definition.span);
  allow(head, whole, 0, Break::Always);
  if (formal.form == ast::FormalApplication::Form::Applied) {
    for (const ast::Pattern* list : formal.parameters) {
      tighten(start(list->span));
      alignArguments(head, styleEach(list->parts));
    }
  }
  if (definition.body != nullptr) {
    hang(head, definition.body->span);
    style(*definition.body);
  }
  if (const ast::Postcondition* post = definition.post) {
    const uint32_t clause = definition.body != nullptr ? after(definition.body->span) : head;
    allow(start(post->condition->span) - 1, {clause, after(post->condition->span) - 1}, 0);
    if (definition.body != nullptr) allow(clause, whole, 0, Break::Always);
    style(*post->condition);
  }
  if (definition.pre != nullptr) {
    allow(start(definition.pre->span) - 1, whole, 0, Break::Always);
    style(*definition.pre);
  }
}

void Stylist::styleVariable(const ast::VariableDefinition& definition) {
  std::vector<Group> names;
  for (const ast::Name name : definition.names) names.push_back(group(name.span));
  align(names);
  styleIndices(definition.indices);
  hang(names[0].first, definition.type->span, Break::Filling);
  style(*definition.type);
  if (definition.initial == nullptr) return;
  hang(names[0].first, definition.initial->span);
  style(*definition.initial);
}

// ---- Classes

void Stylist::style(const ast::Class& expr, Break kind) {
  withStack([&] {
    const Group whole = group(expr.span);
    switch (expr.kind) {
      case ast::ClassKind::Basic: return styleBasic(expr, kind);
      case ast::ClassKind::Instantiation: return alignArguments(whole.first, styleEach(expr.objects));
      case ast::ClassKind::Extend: style(*expr.parts[0], Break::Together); break;
      case ast::ClassKind::Hide:
        for (const ast::Item* item : expr.items) style(*item);
        align(split({whole.first + 1, start(expr.parts[0]->span) - 2}, Tok::Comma));
        break;
      case ast::ClassKind::Use: styleRenames(expr.renames); break;
      case ast::ClassKind::With: align(styleEach(expr.objects)); break;
    }
    allow(start(expr.parts.back()->span), whole, 0);
    style(*expr.parts.back(), kind);
  });
}

void Stylist::styleBasic(const ast::Class& expr, Break kind) {
  const Group whole = group(expr.span);
  if (expr.declarations.size() != 1) kind = expr.declarations.empty() ? Break::Together : Break::Always;
  for (const Group declaration : styleEach(expr.declarations)) allow(declaration.first, whole, step, kind);
  allow(whole.last, whole, 0, kind);
}

void Stylist::styleRenames(List<const ast::Rename*> renames) {
  std::vector<Group> pairs;
  for (const ast::Rename* rename : renames) {
    const ast::Item& old = *rename->oldItem;
    pairs.push_back(
        group(rename->newItem->name.span.to(old.type != nullptr ? old.type->span : old.name.span)));
    style(*rename->newItem);
    style(old);
  }
  align(pairs);
}

void Stylist::style(const ast::Item& item) {
  if (item.type != nullptr) style(*item.type);
}

// ---- Transition systems

void Stylist::styleSystem(const ast::System& system) {
  const Group whole = group(system.span);
  const auto section = [&](Span first) {
    allow(start(first) - 1, whole, 0, Break::Always);
    return start(first) - 1;
  };
  if (!system.inputs.empty()) styleSection(section(system.inputs[0]->span), system.inputs);
  styleSection(section(system.variables[0]->span), system.variables);
  for (const ast::Expr* constraint : system.constraints) {
    hang(section(system.constraints[0]->span), constraint->span, Break::Always);
    style(*constraint);
  }
  const Span body = system.rules != nullptr ? system.rules->span : system.relation->span;
  hang(section(body), body, Break::Always);
  system.rules != nullptr ? style(*system.rules) : style(*system.relation);
  if (!system.groups.empty()) allow(after(body), whole, 0, Break::Always);
  for (const ast::RuleGroup* named : system.groups) {
    const Group definition = {start(named->name.span) - 1, after(named->rules->span)};
    allow(definition.first, whole, step, Break::Always);
    allow(start(named->rules->span) - 1, definition, step);
    style(*named->rules);
  }
  allow(whole.last, whole, 0, Break::Always);
}

void Stylist::style(const ast::Rule& rule) {
  withStack([&] {
    switch (rule.kind) {
      case ast::RuleKind::Group: return;
      case ast::RuleKind::Guarded: return styleCommand(rule);
      case ast::RuleKind::Comprehended:
        align(styleEach(rule.typings));
        hang(start(rule.span) + 1, rule.parts[0]->span);
        return style(*rule.parts[0]);
      case ast::RuleKind::Choice: break;
    }
    const std::vector<Group> parts = styleEach(rule.parts);
    const bool areNames = std::ranges::all_of(parts, [](Group part) { return part.first == part.last; });
    for (size_t i = 1; i < parts.size(); ++i) {
      for (const uint32_t gap : {parts[i].first - 1, parts[i].first})
        allow(gap, {parts[0].first, parts.back().last}, 0, areNames ? Break::Together : Break::Always);
    }
  });
}

void Stylist::styleCommand(const ast::Rule& command) {
  const Group whole = group(command.span);
  const uint32_t guard = command.name.symbol ? after(command.name.span) + 1 : whole.first;
  if (command.name.symbol) allow(guard, whole, 0);
  if (command.guard != nullptr) style(*command.guard);
  if (command.updates.empty()) return;
  std::vector<Group> updates;
  uint32_t next = (command.guard != nullptr ? after(command.guard->span) : guard + 1) + 1;
  for (const ast::Update* update : command.updates) {
    updates.push_back({next, after(update->value->span) - 1});
    align(styleEach(update->typings));
    style(*update->target);
    hang(next, update->value->span);
    style(*update->value);
    next = updates.back().last + 2;
  }
  allow(updates[0].first, {guard, whole.last}, step);
  align(updates, Break::Together);
}

}  // namespace rslc::print
