#include "word/identity.h"

#include <charconv>

#include "base/tuples.h"

namespace hedge::word {
namespace {

bool is_variable(char byte) { return (byte >= 'a' && byte <= 'z') || (byte >= 'A' && byte <= 'Z'); }

MonoidElement power(const Monoid& monoid, MonoidElement base, Count exponent) {
  MonoidElement result = kIdentity;
  for (; exponent > 0; exponent /= 2, base = monoid.multiply(base, base)) {
    if (exponent % 2 == 1) result = monoid.multiply(result, base);
  }
  return result;
}

}  // namespace

Identity::Identity(std::string_view text, const SourceName& file, Budget& budget) {
  Scanner scanner(text, file);
  read_term(scanner, budget);
  scanner.expect("=");
  read_term(scanner, budget);
  if (!scanner.at_end()) scanner.fail_expecting("the end of the identity");
}

void Identity::read_term(Scanner& scanner, Budget& budget) {
  const NestingGuard guard(budget, scanner.position());
  scanner.skip_space();
  read_factor(scanner, budget);
  while (is_variable(scanner.peek()) || scanner.peek() == '(' || scanner.peek() == '1') {
    read_factor(scanner, budget);
    steps_.push_back({Step::Kind::kProduct});
  }
}

void Identity::read_factor(Scanner& scanner, Budget& budget) {
  if (scanner.accept("(")) {
    read_term(scanner, budget);
    scanner.expect(")");
  } else if (scanner.accept("1")) {
    steps_.push_back({Step::Kind::kOne});
  } else if (is_variable(scanner.peek())) {
    const std::string_view name = scanner.take(1);
    if (variables_.find(name) == std::string::npos) variables_ += name;
    steps_.push_back({Step::Kind::kVariable, variables_.find(name)});
  } else {
    scanner.fail_expecting(R"(a variable, "1" or "(")");
  }
  for (scanner.skip_space(); scanner.accept("^"); scanner.skip_space()) {
    if (scanner.accept("w") || scanner.accept("ω")) {
      steps_.push_back({Step::Kind::kIdempotentPower});
      continue;
    }
    const std::string_view rest = scanner.rest();
    Count exponent = 0;
    const auto [end, error] = std::from_chars(rest.data(), rest.data() + rest.size(), exponent);
    if (error != std::errc()) scanner.fail_expecting("an exponent: a number or \"w\"");
    scanner.take(static_cast<std::size_t>(end - rest.data()));
    steps_.push_back({Step::Kind::kPower, exponent});
  }
}

std::optional<Identity::Violation> Identity::find_violation(const Monoid& monoid,
                                                            std::span<const MonoidElement> range,
                                                            Budget& budget) const {
  std::vector<MonoidElement> stack;
  for (Tuples<MonoidElement> values(std::vector(variables_.size(), range)); values; ++values) {
    budget.tick();
    stack.clear();
    for (const Step& step : steps_) {
      switch (step.kind) {
        case Step::Kind::kOne: stack.push_back(kIdentity); break;
        case Step::Kind::kVariable: stack.push_back((*values)[step.operand]); break;
        case Step::Kind::kPower: stack.back() = power(monoid, stack.back(), step.operand); break;
        case Step::Kind::kIdempotentPower:
          stack.back() = monoid.cycle_of(stack.back(), budget).idempotent;
          break;
        case Step::Kind::kProduct:
          stack.end()[-2] = monoid.multiply(stack.end()[-2], stack.back());
          stack.pop_back();
      }
    }
    if (stack[0] != stack[1]) return Violation{*values, stack[0], stack[1]};
  }
  return std::nullopt;
}

}  // namespace hedge::word
