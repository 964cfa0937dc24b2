// One function for each format; convert/convert.h chooses among them.
#pragma once

#include <string>
#include <string_view>

#include "base/budget.h"
#include "convert/losses.h"
#include "relaxng/reader.h"
#include "schema/schema.h"

namespace hedge::convert {

std::string write_relaxng(const schema::Schema& schema, relaxng::Syntax syntax, Budget& budget,
                          Losses& losses);
std::string write_ha(const schema::Schema& schema, Budget& budget);
std::string write_timbuk(const schema::Schema& schema, Budget& budget, Losses& losses);
std::string write_graphviz(const schema::Schema& schema, std::string_view element, Budget& budget);

}  // namespace hedge::convert
