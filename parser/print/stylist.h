// The walk of the syntax tree behind layout.h. Its definitions are in layout.cpp, and its expressions, types
// and patterns in layout_expressions.cpp.
#pragma once

#include "parser/ast.h"
#include "parser/print/listing.h"

namespace rslc::print {

class Stylist {
public:
  explicit Stylist(Listing& listing) : listing_(listing) {}

  void style(const ast::File& file);

private:
  /// Indices of tokens. That of a token also stands for the gap before it.
  struct Group {
    uint32_t first;
    uint32_t last;
  };

  static constexpr uint8_t step = 2;

  uint32_t tokenAt(uint32_t offset) const;
  uint32_t start(Span span) const { return tokenAt(span.begin); }
  uint32_t after(Span span) const { return tokenAt(span.end); }
  Group group(Span span) const { return {start(span), after(span) - 1}; }
  Tok kindOf(uint32_t token) const { return listing_.tokens[token].kind; }

  void tighten(uint32_t gap) { listing_.gaps[gap].isTight = true; }
  void allow(uint32_t gap, Group within, uint8_t indent, Break kind = Break::Together);
  /// The part may go on a line of its own, indented below what leads up to it from `head`.
  void hang(uint32_t head, Span part, Break kind = Break::Together);
  /// The items go on one line, or else in a column. Short ones fill their lines.
  void align(List<Group> items, Break kind = Break::Filling);
  /// The same for items that follow a name and a bracket.
  void alignArguments(uint32_t name, List<Group> items);

  template <class Node>
  std::vector<Group> styleEach(List<const Node*> nodes) {
    std::vector<Group> groups;
    for (const Node* node : nodes) {
      style(*node);
      groups.push_back(group(node->span));
    }
    return groups;
  }
  /// For items without spans: the parts between the separators that are in no brackets.
  std::vector<Group> split(Group whole, Tok separator) const;

  void styleModule(const ast::Declaration& declaration);
  void style(const ast::Declaration& declaration);
  void styleSection(uint32_t keyword, List<const ast::Definition*> definitions);
  void style(const ast::Definition& definition);
  void styleScheme(const ast::SchemeDefinition& scheme, uint32_t head, Break kind);
  void styleObject(const ast::ObjectDefinition& object, uint32_t head, Break kind);
  void styleType(const ast::TypeDefinition& definition);
  void styleVariant(const ast::Variant& variant, bool isRecord);
  void styleValue(const ast::ValueDefinition& definition);
  void styleFunction(const ast::ValueDefinition& definition);
  void styleVariable(const ast::VariableDefinition& definition);
  void styleTheory(const ast::Theory& theory);
  void styleSystem(const ast::System& system);
  void styleIndices(List<const ast::Typing*> indices);
  void style(const ast::Rule& rule);
  void styleCommand(const ast::Rule& command);
  void style(const ast::Class& expr, Break kind = Break::Together);
  void styleBasic(const ast::Class& expr, Break kind);
  void styleRenames(List<const ast::Rename*> renames);
  void style(const ast::Item& item);

  void style(const ast::Expr& expr);
  void styleNode(const ast::Expr& expr);
  void styleOperation(const ast::Expr& expr);
  void styleChain(const ast::Expr& expr);
  void styleMap(const ast::Expr& expr);
  void styleComprehension(const ast::Expr& expr, Span element, const ast::Expr* restriction);
  void styleConditions(const ast::Expr& expr);
  void styleBlock(const ast::Expr& expr, const ast::Expr& body);
  void styleLocal(const ast::Local& expr);
  void styleLet(const ast::Let& expr);
  void styleIf(const ast::Expr& expr);
  void styleCase(const ast::Match& expr);
  void style(const ast::Pattern& pattern);
  void style(const ast::Typing& typing);
  void style(const ast::Type& type);
  void styleArrow(const ast::Type& type);
  void style(const ast::Access& access);

  Listing& listing_;
};

}  // namespace rslc::print
