// Lists folders with readdir: no thread can validate until this is done, and std::filesystem takes
// several times as long.
#include <dirent.h>
#include <fcntl.h>
#include <fnmatch.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "hedge/hedge.h"

namespace hedge::v1 {
namespace {

enum class EntryKind : std::uint8_t { kFile, kFolder, kOther };

struct CloseFolder {
  void operator()(DIR* folder) const { ::closedir(folder); }
};

[[noreturn]] void fail_to_list(const std::string& folder) {
  const std::string message = "cannot list the folder: " + std::generic_category().message(errno);
  throw Error({Verdict::kError, {{Severity::kError, {folder}, "cannot-read", message}}});
}

// A link to a folder is not followed, since it could lead in a circle, and a pipe could block. A
// dangling link counts as a file, so that it is reported.
EntryKind kind_of(const dirent& entry, DIR& stream) {
  if (entry.d_type == DT_REG) return EntryKind::kFile;
  struct stat status {};
  const auto examine = [&](int flags) {
    return ::fstatat(::dirfd(&stream), entry.d_name, &status, flags) == 0;
  };
  if (examine(AT_SYMLINK_NOFOLLOW) && S_ISDIR(status.st_mode)) return EntryKind::kFolder;
  return !examine(0) || S_ISREG(status.st_mode) ? EntryKind::kFile : EntryKind::kOther;
}

const dirent* next_entry(DIR& stream, const std::string& folder) {
  errno = 0;
  const dirent* const entry = ::readdir(&stream);
  if (entry == nullptr && errno != 0) fail_to_list(folder);
  return entry;
}

// A folder's name ends in a slash, so that the names sort as the paths of their files do.
class Entry {
 public:
  explicit Entry(std::string name) : name_(std::move(name)) {
    for (std::size_t index = 0; index < sizeof head_; ++index) {
      head_ = head_ << 8U | (index < name_.size() ? static_cast<unsigned char>(name_[index]) : 0U);
    }
  }

  [[nodiscard]] const std::string& name() const { return name_; }
  bool operator<(const Entry& other) const {
    return head_ != other.head_ ? head_ < other.head_ : name_ < other.name_;
  }

 private:
  std::uint64_t head_ = 0;  // The first bytes, which settle most comparisons.
  std::string name_;
};

// The subfolders and the matching files, in sorted order.
std::vector<Entry> entries_of(const std::string& folder, const std::vector<std::string>& patterns) {
  const std::unique_ptr<DIR, CloseFolder> stream(::opendir(folder.c_str()));
  if (!stream) fail_to_list(folder);
  std::vector<Entry> entries;
  while (const dirent* const entry = next_entry(*stream, folder)) {
    if (entry->d_name[0] == '.') continue;
    const auto matches = [entry](const std::string& pattern) {
      return ::fnmatch(pattern.c_str(), entry->d_name, FNM_CASEFOLD) == 0;
    };
    const EntryKind kind = kind_of(*entry, *stream);
    if (kind == EntryKind::kFolder) {
      entries.emplace_back(std::string(entry->d_name) + '/');
    } else if (kind == EntryKind::kFile && std::any_of(patterns.begin(), patterns.end(), matches)) {
      entries.emplace_back(entry->d_name);
    }
  }
  std::sort(entries.begin(), entries.end());
  return entries;
}

}  // namespace

std::vector<std::string> find_documents(const std::string& folder,
                                        const std::vector<std::string>& patterns) {
  std::vector<std::string> found;
  std::vector<std::string> pending;  // The first is last.
  const auto expand = [&](const std::string& path) {
    const std::string prefix = path.ends_with('/') ? path : path + '/';
    const std::vector<Entry> entries = entries_of(path, patterns);
    for (auto entry = entries.rbegin(); entry != entries.rend(); ++entry) {
      std::string& full = pending.emplace_back();
      full.reserve(prefix.size() + entry->name().size());
      full.append(prefix).append(entry->name());
    }
  };
  expand(folder);
  while (!pending.empty()) {
    std::string path = std::move(pending.back());
    pending.pop_back();
    if (path.ends_with('/')) {
      path.pop_back();
      expand(path);
    } else {
      found.push_back(std::move(path));
    }
  }
  return found;
}

}  // namespace hedge::v1
