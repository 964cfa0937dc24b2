// Lists folders with readdir: no thread can validate until this is done, and std::filesystem takes
// several times as long.
#include <dirent.h>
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
EntryKind kind_of(const dirent& entry, const std::string& path) {
  if (entry.d_type == DT_REG) return EntryKind::kFile;
  struct stat status {};
  if (::lstat(path.c_str(), &status) == 0 && S_ISDIR(status.st_mode)) return EntryKind::kFolder;
  const bool is_file = ::stat(path.c_str(), &status) != 0 || S_ISREG(status.st_mode);
  return is_file ? EntryKind::kFile : EntryKind::kOther;
}

const dirent* next_entry(DIR& stream, const std::string& folder) {
  errno = 0;
  const dirent* const entry = ::readdir(&stream);
  if (entry == nullptr && errno != 0) fail_to_list(folder);
  return entry;
}

}  // namespace

std::vector<std::string> find_documents(const std::string& folder,
                                        const std::vector<std::string>& patterns) {
  std::vector<std::string> found;
  std::vector<std::string> pending{folder};
  while (!pending.empty()) {
    const std::string current = std::move(pending.back());
    pending.pop_back();
    const std::unique_ptr<DIR, CloseFolder> stream(::opendir(current.c_str()));
    if (!stream) fail_to_list(current);
    const std::string prefix = current.ends_with('/') ? current : current + '/';
    while (const dirent* const entry = next_entry(*stream, current)) {
      if (entry->d_name[0] == '.') continue;
      const auto matches = [entry](const std::string& pattern) {
        return ::fnmatch(pattern.c_str(), entry->d_name, FNM_CASEFOLD) == 0;
      };
      std::string path = prefix + entry->d_name;
      const EntryKind kind = kind_of(*entry, path);
      if (kind == EntryKind::kFolder) {
        pending.push_back(std::move(path));
      } else if (kind == EntryKind::kFile &&
                 std::any_of(patterns.begin(), patterns.end(), matches)) {
        found.push_back(std::move(path));
      }
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace hedge::v1
