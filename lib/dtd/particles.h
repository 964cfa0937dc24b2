#pragma once

#include <functional>
#include <span>
#include <string>

#include "word/expression.h"
#include "xml/declarations.h"

namespace hedge::dtd {

// The expression for a model in postfix order. `letter_for` is called once for each name in it.
word::ExprId to_expression(std::span<const xml::Particle> particles, word::Expressions& store,
                           const std::function<word::LetterId(const std::string&)>& letter_for);

}  // namespace hedge::dtd
