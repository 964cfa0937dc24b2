// The program is made of areas, such as finite words or ranked trees. An area brings its file
// formats, any commands of its own, and operations: the code for a command on files of certain
// formats. So one command, such as `subset`, serves every area that gives it an operation.
//
// To add an area, write a file that defines it and name it here and in main.cc.
#pragma once

#include <string_view>
#include <vector>

#include "common/command.h"
#include "hedge-automata/job.h"

namespace hedge::automata {

// Lists of formats are their extensions between spaces, such as "mata re".
struct Operation {
  std::string_view command;
  std::vector<std::string_view> files;  // The formats of each leading operand that is a file.
  cli::Status (*run)(Job&);
  std::string_view results;  // The formats that --to may name.
};

// What an area adds to a command of another: a paragraph of help, and options. If the command has
// an option of that name already, the option gains the choices.
struct Supplement {
  std::string_view command;
  std::string_view description;
  std::vector<cli::Option> options;
};

struct Area {
  std::vector<FileFormat> formats;
  // The `run` of each is made from its operations; one that has none brings its own.
  std::vector<cli::Command> commands;
  std::vector<Operation> operations;
  std::vector<Supplement> supplements;
};

// For the commands that write an automaton.
inline constexpr cli::Option kToOption{
    "to", "FORMAT", "the format of the result, or dot; by default that of the first file"};
inline constexpr cli::Option kCatalogOption{"catalog", "FILE", "an OASIS XML catalog, for schemas",
                                            '\0', cli::Repeat::kMany};

Area language_commands();  // Those that make sense for every kind of automaton.
Area finite_words();
Area monoids();
Area ranked_trees();
Area unranked_trees();
Area tree_transducers();
Area formula_commands();  // Those that make sense for every logic.
Area monadic_logic();
Area first_order_logic();
Area arithmetic();
Area infinite_words();
Area temporal_logic();
Area pushdown_systems();
Area games();
Area infinite_trees();
Area infinite_logic();

// Joins the areas into a table of commands.
cli::Program make_program(std::vector<Area> areas);

}  // namespace hedge::automata
