#include "ha/key_paths.h"

#include "base/unicode.h"

namespace hedge::ha {
namespace {

schema::KeyPath read_path(Lexer& lexer, NameReader& names) {
  schema::KeyPath path;
  if (lexer.accept_mark(".//")) path.start = schema::KeyPath::Start::kSelfOrDescendant;
  do {
    if (lexer.accept_mark("@")) {
      path.attribute = names.name_class(NameRole::kAttribute);
    } else if (!lexer.accept_mark(".")) {
      path.children.push_back(names.name_class(NameRole::kElement));
    }
  } while (!path.attribute && lexer.accept_mark("/"));
  return path;
}

schema::KeyExpression read_expression(Lexer& lexer, NameReader& names) {
  const std::string_view from = lexer.rest();
  schema::KeyExpression expression;
  do {
    expression.alternatives.push_back(read_path(lexer, names));
  } while (lexer.accept_mark("|"));
  expression.text = collapse_space(from.substr(0, from.size() - lexer.rest().size()));
  return expression;
}

}  // namespace

void read_key_paths(Lexer& lexer, NameReader& names, schema::IdentityConstraint& constraint) {
  lexer.expect_mark("(");
  const std::size_t start = lexer.offset();
  constraint.selector = read_expression(lexer, names);
  for (const schema::KeyPath& path : constraint.selector.alternatives) {
    if (path.attribute) lexer.fail_at(start, "a selector cannot select an attribute");
  }
  lexer.expect_mark(";");
  do {
    constraint.fields.push_back(read_expression(lexer, names));
  } while (lexer.accept_mark(","));
  lexer.expect_mark(")");
}

}  // namespace hedge::ha
