#include "xml/detail/location.h"

#include <strings.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <vector>

#include "xml/resolver.h"

namespace hedge::xml {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

// The path of a file: URL on this machine.
std::optional<std::string> local_path(std::string_view url) {
  constexpr std::string_view kScheme = "file:";
  if (url.size() < kScheme.size() || ::strncasecmp(url.data(), "file:", kScheme.size()) != 0) {
    return std::nullopt;
  }
  url.remove_prefix(kScheme.size());
  if (url.starts_with("//")) {
    const std::string_view host = url.substr(2, url.find('/', 2) - 2);
    if (!host.empty() && host != "localhost") return std::nullopt;
    url.remove_prefix(2 + host.size());
  }
  return percent_decode(url);
}

// A relative path keeps the ".." with which it starts.
std::string remove_dot_segments(std::string_view path) {
  const bool absolute = path.starts_with('/');
  std::vector<std::string_view> folders;
  std::string_view last;
  for (std::size_t start = 0; start <= path.size();) {
    const std::size_t end = std::min(path.find('/', start), path.size());
    const std::string_view segment = path.substr(start, end - start);
    start = end + 1;
    if (segment == "..") {
      if (!folders.empty() && folders.back() != "..") {
        folders.pop_back();
      } else if (!absolute) {
        folders.push_back(segment);
      }
    } else if (segment != "." && !segment.empty()) {
      (end == path.size() ? last : folders.emplace_back()) = segment;
    }
  }
  std::string result = absolute ? "/" : "";
  for (const std::string_view folder : folders) result.append(folder).append("/");
  return result.append(last);
}

std::string merge_paths(std::string_view base, std::string_view path) {
  if (path.starts_with('/')) return remove_dot_segments(path);
  return remove_dot_segments(std::string(base.substr(0, base.rfind('/') + 1)).append(path));
}

std::string merge_with_url(std::string_view base, std::string_view reference) {
  const std::size_t authority = base.find("://") + 1;
  if (reference.starts_with("//")) return std::string(base.substr(0, authority)).append(reference);
  const std::size_t path = base.find('/', authority + 2);
  return std::string(base.substr(0, path)) +
         merge_paths(path == kNowhere ? "/" : base.substr(path), reference);
}

}  // namespace

bool has_scheme(std::string_view reference) {
  const std::size_t end = reference.find_first_not_of(
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-.");
  return end != kNowhere && end > 1 && reference[end] == ':' && reference[0] >= 'A';
}

bool is_url(std::string_view location) {
  return has_scheme(location) &&
         (location.substr(location.find(':')).starts_with("://") || location.starts_with("urn:"));
}

std::string percent_decode(std::string_view text) {
  std::string decoded;
  while (!text.empty()) {
    unsigned char byte = 0;
    const bool escaped = text[0] == '%' && text.size() >= 3 &&
                         std::from_chars(&text[1], &text[1] + 2, byte, 16).ptr == &text[1] + 2 &&
                         byte != 0;
    decoded += escaped ? static_cast<char>(byte) : text[0];
    text.remove_prefix(escaped ? 3 : 1);
  }
  return decoded;
}

std::string resolve_against(std::string_view base, std::string_view reference) {
  const std::optional<std::string> base_path = local_path(base);
  if (base_path) base = *base_path;
  if (reference.empty()) return std::string(base);
  const std::optional<std::string> path = local_path(reference);
  if (path) return merge_paths(is_url(base) ? "" : base, *path);
  if (has_scheme(reference)) return std::string(reference);
  if (is_url(base) && base.find("://") != kNowhere) return merge_with_url(base, reference);
  return merge_paths(base, percent_decode(reference));
}

}  // namespace hedge::xml
