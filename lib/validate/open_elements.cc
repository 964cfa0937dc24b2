#include "validate/open_elements.h"

namespace hedge::validate {
namespace {

constexpr std::size_t kFirstCapacity = 32;
constexpr std::size_t kLongestPath = 24;

}  // namespace

void OpenElements::start_document(State& state) {
  frames_.resize(kFirstCapacity);
  top_ = frames_.data();
  end_ = top_ + frames_.size();
  *top_ = {&state};
  depth_ = 0;
  last_serial_ = 0;
  shadowed_.clear();
  trails_ = {};
}

void OpenElements::grow() {
  frames_.resize(2 * frames_.size());
  top_ = &frames_[depth_];
  end_ = frames_.data() + frames_.size();
}

void OpenElements::shadow(Spelling& spelling) {
  if (frames_[spelling.siblings.parent_depth].serial != spelling.siblings.parent) return;
  shadowed_.push_back({&spelling, spelling.siblings});
  ++top_->shadowed_counts;
}

void OpenElements::restore_counts() {
  for (; top_->shadowed_counts > 0; --top_->shadowed_counts) {
    shadowed_.back().spelling->siblings = shadowed_.back().siblings;
    shadowed_.pop_back();
  }
}

TrailId OpenElements::trail() {
  std::size_t level = depth_;
  while (level > 0 && !frames_[level].trail.valid()) --level;
  for (; level < depth_; ++level) {
    Frame& frame = frames_[level + 1];
    frame.trail = trails_.add({frame.spelling, frame.ordinal, frames_[level].trail});
  }
  return top_->trail;
}

std::string OpenElements::path() const {
  std::vector<Step> steps;
  for (std::size_t level = depth_; level > 0 && steps.size() <= kLongestPath; --level) {
    steps.push_back({frames_[level].spelling, frames_[level].ordinal});
  }
  return to_path(steps);
}

std::string OpenElements::path(TrailId trail) const {
  std::vector<Step> steps;
  for (; trail.valid() && steps.size() <= kLongestPath; trail = trails_[trail].parent) {
    steps.push_back(trails_[trail]);
  }
  return to_path(steps);
}

std::string OpenElements::to_path(const std::vector<Step>& innermost_first) const {
  std::string text;
  auto step = innermost_first.rbegin();
  if (innermost_first.size() > kLongestPath) {
    text = '/' + frames_[1].spelling->written.qualified() + "/...";
    step += 2;
  }
  for (; step != innermost_first.rend(); ++step) {
    text += '/' + step->spelling->written.qualified();
    if (step->ordinal > 1) text += '[' + std::to_string(step->ordinal) + ']';
  }
  return text;
}

}  // namespace hedge::validate
