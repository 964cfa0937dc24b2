#include "datatype/search/lexical.h"

#include <map>
#include <mutex>
#include <string>

namespace hedge::datatype {
namespace {

constexpr const char* kInteger = "[+\\-]?[0-9]+";
constexpr const char* kDecimal = "[+\\-]?([0-9]+(\\.[0-9]*)?|\\.[0-9]+)";
constexpr const char* kNcName = "[\\i-[:]][\\c-[:]]*";

std::string calendar_source(Primitive primitive) {
  const std::string year = "-?([1-9][0-9]{3,}|0([1-9][0-9]{2}|0([1-9][0-9]|0[1-9])))";
  const std::string fourth = "(0[48]|[2468][048]|[13579][26])";
  const std::string leap_year =
      "-?(([0-9]{2}|[1-9][0-9]{2,})" + fourth + "|([1-9][0-9]*)?" + fourth + "00|[1-9][0-9]*0000)";
  const std::string month = "(0[1-9]|1[0-2])";
  const std::string common_day =
      "(" + month + "-(0[1-9]|1[0-9]|2[0-8])|(0[13-9]|1[0-2])-(29|30)|(0[13578]|1[02])-31)";
  std::string date = "(" + year + "-" + common_day + "|" + leap_year + "-02-29)";
  std::string time = "(([01][0-9]|2[0-3]):[0-5][0-9]:[0-5][0-9](\\.[0-9]+)?|24:00:00(\\.0+)?)";
  switch (primitive) {
    case Primitive::kDateTime: return date + "T" + time;
    case Primitive::kTime: return time;
    case Primitive::kDate: return date;
    case Primitive::kGYearMonth: return year + "-" + month;
    case Primitive::kGMonthDay: return "--(" + common_day + "|02-29)";
    case Primitive::kGDay: return "---(0[1-9]|[12][0-9]|3[01])";
    case Primitive::kGMonth: return "--" + month;
    default: return "(" + year + ")";
  }
}

std::string duration_source() {
  const std::string seconds = "([0-9]+(\\.[0-9]+)?|\\.[0-9]+)S";
  const std::string time =
      "T([0-9]+H([0-9]+M)?(" + seconds + ")?|[0-9]+M(" + seconds + ")?|" + seconds + ")";
  return "-?P(([0-9]+Y([0-9]+M)?([0-9]+D)?|[0-9]+M([0-9]+D)?|[0-9]+D)(" + time + ")?|" + time + ")";
}

std::string base64_source() {
  const std::string digit = "([A-Za-z0-9+/] ?)";
  return "(" + digit + "{4})*(" + digit + "{2}[AEIMQUYcgkosw048] ?=|" + digit + "[AQgw] ?= ?=)?";
}

std::string source_of(Primitive primitive) {
  if (is_calendar(primitive)) {
    return calendar_source(primitive) + "(Z|[+\\-]((0[0-9]|1[0-3]):[0-5][0-9]|14:00))?";
  }
  if (is_real(primitive)) return std::string(kDecimal) + "([eE]" + kInteger + ")?|-?INF|NaN";
  if (is_qualified(primitive)) return std::string(kNcName) + "(:" + kNcName + ")?";
  switch (primitive) {
    case Primitive::kBoolean: return "true|false|1|0";
    case Primitive::kDecimal: return kDecimal;
    case Primitive::kDuration: return duration_source();
    case Primitive::kHexBinary: return "([0-9a-fA-F]{2})*";
    case Primitive::kBase64Binary: return base64_source();
    default: return "[\\s\\S]*";
  }
}

std::string source_of(Spelling spelling) {
  switch (spelling) {
    case Spelling::kInteger: return kInteger;
    case Spelling::kWithExponent: return std::string(kDecimal) + "[eE]" + kInteger;
    case Spelling::kZero: return "[^1-9eE]*([eE].*)?";
    case Spelling::kNegative: return "-.*";
    case Spelling::kUtc: return ".*Z";
    case Spelling::kWithOffset: return ".*[+\\-][0-9]{2}:[0-9]{2}";
    case Spelling::kEndOfDay: return "24.*";
    case Spelling::kXmlPrefix: return std::string("xml:") + kNcName;
    case Spelling::kXmlnsPrefix: return std::string("xmlns:") + kNcName;
    default: return kNcName;
  }
}

template <class Key>
const Pattern& cached(Key key) {
  static std::mutex mutex;
  static std::map<Key, Pattern> patterns;
  const std::lock_guard lock(mutex);
  const auto known = patterns.find(key);
  return (known != patterns.end() ? known : patterns.try_emplace(key, source_of(key)).first)
      ->second;
}

}  // namespace

const Pattern* lexical_space(const Model& atomic) {
  if (is_textual(atomic.primitive)) return atomic.syntax;
  return atomic.numeral == Numeral::kInteger ? &cached(Spelling::kInteger)
                                             : &cached(atomic.primitive);
}

const Pattern& lexical_space(Primitive primitive) { return cached(primitive); }
const Pattern& spelled(Spelling spelling) { return cached(spelling); }

}  // namespace hedge::datatype
