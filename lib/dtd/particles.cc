#include "dtd/particles.h"

#include <vector>

namespace hedge::dtd {
namespace {

word::ExprId repeated(word::ExprId body, xml::Particle::Repeat repeat, word::Expressions& store) {
  switch (repeat) {
    case xml::Particle::Repeat::kOptional: return store.optional(body);
    case xml::Particle::Repeat::kAny: return store.star(body);
    case xml::Particle::Repeat::kAtLeastOnce: return store.plus(body);
    case xml::Particle::Repeat::kOnce: break;
  }
  return body;
}

}  // namespace

word::ExprId to_expression(std::span<const xml::Particle> particles, word::Expressions& store,
                           const std::function<word::LetterId(const std::string&)>& letter_for) {
  using Kind = xml::Particle::Kind;
  std::vector<word::ExprId> stack;
  for (const xml::Particle& particle : particles) {
    const auto operands = std::span<const word::ExprId>(stack).last(particle.operands);
    const word::ExprId body = particle.kind == Kind::kName ? store.letter(letter_for(particle.name))
                              : particle.kind == Kind::kChoice ? store.choice(operands)
                                                               : store.sequence(operands);
    stack.resize(stack.size() - particle.operands);
    stack.push_back(repeated(body, particle.repeat, store));
  }
  return stack.back();
}

}  // namespace hedge::dtd
