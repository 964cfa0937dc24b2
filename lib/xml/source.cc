#include "xml/source.h"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>

#include "base/scanner.h"
#include "xml/detail/text_window.h"

namespace hedge::xml {
namespace {

[[noreturn]] void fail_to_read(const SourceName& name) {
  const std::string reason = std::generic_category().message(errno);
  throw AccessError({name}, "cannot-read", "cannot read the file: " + reason);
}

std::size_t read_descriptor(int descriptor, std::span<char> buffer, const SourceName& name) {
  while (true) {
    const ssize_t count = ::read(descriptor, buffer.data(), buffer.size());
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) fail_to_read(name);
  }
}

class OpenFile {
 public:
  explicit OpenFile(SourceName path)
      : path_(std::move(path)), descriptor_(::open(path_.text().c_str(), O_RDONLY | O_CLOEXEC)) {
    if (descriptor_ < 0) fail_to_read(path_);
  }
  OpenFile(const OpenFile&) = delete;
  OpenFile& operator=(const OpenFile&) = delete;
  ~OpenFile() { ::close(descriptor_); }

  [[nodiscard]] std::size_t read(std::span<char> buffer) const {
    return read_descriptor(descriptor_, buffer, path_);
  }

 private:
  SourceName path_;
  int descriptor_;
};

// `owner` keeps `bytes` alive.
ReadFunction reader_of(std::string_view bytes, std::shared_ptr<const std::string> owner = {}) {
  return [bytes, owner = std::move(owner)](std::span<char> buffer) mutable {
    const std::size_t count = bytes.copy(buffer.data(), buffer.size());
    bytes.remove_prefix(count);
    return count;
  };
}

}  // namespace

Source::Source(std::string name, std::function<ReadFunction()> open)
    : name_(std::move(name)), open_(std::move(open)) {}

Source Source::file(std::string path) { return {std::move(path), nullptr}; }

Source Source::standard_input() {
  const SourceName name("<stdin>");
  return stream(
      [name](std::span<char> buffer) { return read_descriptor(STDIN_FILENO, buffer, name); },
      name.text());
}

Source Source::memory(std::string bytes, std::string name) {
  const auto owner = std::make_shared<const std::string>(std::move(bytes));
  return {std::move(name), [owner] { return reader_of(*owner, owner); }};
}

Source Source::borrowed(std::string_view bytes, std::string name) {
  return {std::move(name), [bytes] { return reader_of(bytes); }};
}

Source Source::stream(ReadFunction read, std::string name) {
  return {std::move(name), [read = std::move(read)] { return read; }};
}

std::string Source::identity() const {
  struct stat status {};
  if (open_ || ::stat(name_.text().c_str(), &status) != 0) return "name " + name_.text();
  return "file " + std::to_string(status.st_dev) + " " + std::to_string(status.st_ino);
}

ReadFunction Source::open() const {
  if (open_) return open_();
  return [file = std::make_shared<OpenFile>(name_)](std::span<char> buffer) {
    return file->read(buffer);
  };
}

std::string read_text(const Source& source, const Budget& budget) {
  TextWindow window(Decoder(source.open(), source.name(), TextRole::kPlainText));
  const std::string_view text = window.fill_all(budget);
  // Taking a character fails on bytes that are not UTF-8.
  for (Scanner scanner(text, source.name()); !scanner.at_end();) scanner.take_character();
  return std::string(text);
}

}  // namespace hedge::xml
