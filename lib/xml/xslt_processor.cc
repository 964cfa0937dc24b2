#include "xml/xslt_processor.h"

#include <libxml/globals.h>
#include <libxml/parser.h>
#include <libxml/xpathInternals.h>
#include <libxslt/extensions.h>
#include <libxslt/extra.h>
#include <libxslt/security.h>
#include <libxslt/transform.h>
#include <libxslt/xsltInternals.h>
#include <libxslt/xsltutils.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <cstdarg>
#include <cstdio>
#include <cstring>
#include <deque>
#include <exception>

#include "base/unicode.h"
#include "xml/escape.h"

namespace hedge::xml {
namespace {

using OwnedDocument = std::unique_ptr<xmlDoc, decltype(&xmlFreeDoc)>;

constexpr int kReadingOptions =
    XML_PARSE_NONET | XML_PARSE_NOENT | XML_PARSE_NOCDATA | XML_PARSE_HUGE;

const xmlChar* to_libxml(const char* text) { return reinterpret_cast<const xmlChar*>(text); }

std::string_view from_libxml(const xmlChar* text) {
  return text == nullptr ? "" : reinterpret_cast<const char*>(text);
}

OwnedDocument read_from_memory(std::string_view text) {
  return {
      xmlReadMemory(text.data(), static_cast<int>(text.size()), "input", "UTF-8", kReadingOptions),
      xmlFreeDoc};
}

void discard_message(void* /*context*/, const char* /*format*/, ...) {}

// Keeps libxml2's messages while it lives. The handlers that it borrows belong to this thread.
class MessageTrap {
 public:
  MessageTrap() {
    xmlSetGenericErrorFunc(nullptr, &discard_message);
    xmlSetStructuredErrorFunc(this, [](void* self, auto* error) {
      auto& trap = *static_cast<MessageTrap*>(self);
      trap.has_read_error |= error->domain != XML_FROM_XPATH;
    });
  }
  MessageTrap(const MessageTrap&) = delete;
  MessageTrap& operator=(const MessageTrap&) = delete;
  ~MessageTrap() {
    xmlSetGenericErrorFunc(generic_context_, generic_);
    xmlSetStructuredErrorFunc(structured_context_, structured_);
  }

  bool has_read_error = false;

 private:
  xmlGenericErrorFunc generic_ = xmlGenericError;
  void* generic_context_ = xmlGenericErrorContext;
  xmlStructuredErrorFunc structured_ = xmlStructuredError;
  void* structured_context_ = xmlStructuredErrorContext;
};

// Follows one transformation. Each node of the result is given the place that made it.
class Tracer {
 public:
  Tracer(xsltTransformContext& context, Budget& budget) : context_(context), budget_(budget) {
    context._private = this;
    // libxslt prints its stacks when they overflow, so the tracer sets the limit instead.
    context.maxTemplateDepth = context.maxTemplateVars = INT32_MAX;
    xsltSetTransformErrorFunc(&context, this, &Tracer::take_message);
    xmlXPathRegisterFunc(context.xpathCtxt, to_libxml(kEnterFunction), &Tracer::step);
    xmlXPathRegisterFunc(context.xpathCtxt, to_libxml(kLeaveFunction), &Tracer::step);
  }

  static std::optional<std::size_t> place_in(const void* label) {
    return label == nullptr ? std::nullopt : std::optional(*static_cast<const std::size_t*>(label));
  }

  void finish(XsltRun& run) {
    if (failure_) std::rethrow_exception(failure_);
    run.error = collapse_space(message_);
    if (!open_.empty()) run.error_place = *open_.back();
  }

 private:
  static void step(xmlXPathParserContext* parser, int arguments) {
    Tracer& self = *static_cast<Tracer*>(xsltXPathGetTransformContext(parser)->_private);
    const double place = arguments == 1 ? xmlXPathPopNumber(parser) : -1;
    valuePush(parser, xmlXPathNewBoolean(0));
    if (self.context_.state != XSLT_STATE_OK) return;
    try {
      self.move_to(place);
    } catch (...) {
      self.failure_ = std::current_exception();
      self.context_.state = XSLT_STATE_STOPPED;
    }
  }

  // A negative place leaves the current one.
  void move_to(double place) {
    // One instruction can double the memory in use, so the budget must look often.
    constexpr int kTicksPerInstruction = 256;
    constexpr Count kFramesPerNesting = 3;
    for (int tick = 0; tick < kTicksPerInstruction; ++tick) budget_.tick();
    if (!open_.empty() && context_.insert != nullptr) label_new_nodes();
    message_.clear();
    const Count deepest = multiply_counts(budget_.limits().nesting, kFramesPerNesting);
    if (static_cast<Count>(context_.depth) > deepest) {
      message_ = "the recursion is more than " + std::to_string(deepest) + " levels deep";
      context_.state = XSLT_STATE_STOPPED;
      return;
    }
    if (place >= 0) {
      open_.push_back(&places_.emplace_back(static_cast<std::size_t>(place)));
    } else if (!open_.empty()) {
      open_.pop_back();
    }
  }

  void label_new_nodes() {
    for (std::vector<xmlNode*> pending{context_.insert}; !pending.empty();) {
      xmlNode* parent = pending.back();
      pending.pop_back();
      for (xmlAttr* own = parent->type == XML_ELEMENT_NODE ? parent->properties : nullptr;
           own != nullptr; own = own->next) {
        if (own->_private == nullptr) own->_private = open_.back();
      }
      for (xmlNode* own = parent->last; own != nullptr && own->_private == nullptr;
           own = own->prev) {
        own->_private = open_.back();
        if (own->type == XML_ELEMENT_NODE) pending.push_back(own);
      }
    }
  }

  // The first line of an error tells a place in the stylesheet as it was passed, which is no use.
  __attribute__((format(printf, 2, 3))) static void take_message(void* self, const char* format,
                                                                 ...) {
    constexpr std::size_t kLongestMessage = 300;
    std::array<char, kLongestMessage> text{};
    std::va_list arguments;
    va_start(arguments, format);
    std::vsnprintf(text.data(), text.size(), format, arguments);
    va_end(arguments);
    std::string& message = static_cast<Tracer*>(self)->message_;
    const std::string_view line = text.data();
    if (message.empty() && !line.starts_with("runtime error"))
      message = line.substr(0, line.find('\n'));
  }

  xsltTransformContext& context_;
  Budget& budget_;
  std::deque<std::size_t> places_;
  std::vector<std::size_t*> open_;
  std::string message_;
  std::exception_ptr failure_;
};

class ResultTreeWriter {
 public:
  explicit ResultTreeWriter(XsltRun& run) : run_(run), out_(run.output) {}

  void write(const xmlDoc& result) {
    for (const xmlNode* node = result.children; node != nullptr;) {
      open(*node);
      if (node->type == XML_ELEMENT_NODE && node->children != nullptr) {
        node = node->children;
        continue;
      }
      while (node->next == nullptr && node->parent != nullptr &&
             node->parent->type == XML_ELEMENT_NODE) {
        node = node->parent;
        mark(node->_private);
        out_ += "</" + name_of(node->ns, node->name) + '>';
      }
      node = node->next;
    }
    out_ += '\n';
  }

 private:
  static std::string name_of(const xmlNs* space, const xmlChar* local) {
    const std::string prefix(space != nullptr ? from_libxml(space->prefix) : "");
    return (prefix.empty() ? "" : prefix + ':') + std::string(from_libxml(local));
  }

  void mark(const void* label) { run_.marks.push_back({out_.size(), Tracer::place_in(label)}); }

  void open(const xmlNode& node) {
    if (node.type == XML_DTD_NODE) return;
    mark(node._private);
    if (node.type == XML_ELEMENT_NODE) return open_element(node);
    const std::string content(from_libxml(node.content));
    if (node.type == XML_COMMENT_NODE) {
      out_ += "<!--" + content + "-->";
    } else if (node.type == XML_PI_NODE) {
      out_ += "<?" + name_of(nullptr, node.name) + (content.empty() ? "" : " ") + content + "?>";
    } else {
      run_.text += content;
      const bool is_cdata =
          node.type == XML_CDATA_SECTION_NODE && content.find("]]>") == std::string::npos;
      out_ += is_cdata                                ? "<![CDATA[" + content + "]]>"
              : from_libxml(node.name) == "textnoenc" ? content
                                                      : escape_text(content);
    }
  }

  void open_element(const xmlNode& element) {
    out_ += '<' + name_of(element.ns, element.name);
    for (const xmlNs* own = element.nsDef; own != nullptr; own = own->next) {
      const std::string prefix(from_libxml(own->prefix));
      out_ += (prefix.empty() ? " xmlns" : " xmlns:" + prefix) + "=\"" +
              escape_attribute(from_libxml(own->href)) + '"';
    }
    for (const xmlAttr* own = element.properties; own != nullptr; own = own->next) {
      mark(own->_private);
      out_ += ' ' + name_of(own->ns, own->name) + "=\"";
      for (const xmlNode* text = own->children; text != nullptr; text = text->next) {
        out_ += escape_attribute(from_libxml(text->content));
      }
      out_ += '"';
    }
    out_ += element.children != nullptr ? ">" : "/>";
  }

  XsltRun& run_;
  std::string& out_;
};

}  // namespace

struct XsltProcessor::State {
  State() {
    for (const xsltSecurityOption option :
         {XSLT_SECPREF_WRITE_FILE, XSLT_SECPREF_CREATE_DIRECTORY, XSLT_SECPREF_READ_NETWORK,
          XSLT_SECPREF_WRITE_NETWORK}) {
      xsltSetSecurityPrefs(security.get(), option,
                           [](auto* /*preferences*/, auto* context, const char* /*target*/) {
                             if (context != nullptr) context->opCount = context->opLimit;
                             return 0;
                           });
    }
  }
  State(const State&) = delete;
  State& operator=(const State&) = delete;
  ~State() {
    for (const int module : modules) ::close(module);
  }

  std::unique_ptr<xsltSecurityPrefs, decltype(&xsltFreeSecurityPrefs)> security{
      xsltNewSecurityPrefs(), xsltFreeSecurityPrefs};
  std::unique_ptr<xsltStylesheet, decltype(&xsltFreeStylesheet)> stylesheet{nullptr,
                                                                            xsltFreeStylesheet};
  std::vector<int> modules;
};

XsltProcessor::XsltProcessor() {
  xmlInitParser();
  state_ = std::make_unique<State>();
}

XsltProcessor::~XsltProcessor() = default;

// libxslt loads modules by a function that the whole process shares. So they are files, in memory.
std::string XsltProcessor::add_module(std::string_view text) {
  const int module = ::memfd_create("stylesheet", MFD_CLOEXEC);
  if (module >= 0) state_->modules.push_back(module);
  if (module < 0 ||
      ::write(module, text.data(), text.size()) != static_cast<ssize_t>(text.size())) {
    throw AccessError({}, "xslt-module",
                      std::string("cannot pass a module on to libxslt: ") + std::strerror(errno));
  }
  return "/proc/self/fd/" + std::to_string(module);
}

bool XsltProcessor::compile(std::string_view text) {
  const MessageTrap trap;
  OwnedDocument document = read_from_memory(text);
  state_->stylesheet.reset(document ? xsltParseStylesheetDoc(document.get()) : nullptr);
  if (!state_->stylesheet) return false;
  state_->stylesheet->doc = document.release();
  return state_->stylesheet->errors == 0;
}

XsltRun XsltProcessor::run(std::string_view document, Budget& budget) {
  constexpr unsigned long kMostSteps = 20'000'000;

  const MessageTrap trap;
  const OwnedDocument input = read_from_memory(document);
  const std::unique_ptr<xsltTransformContext, decltype(&xsltFreeTransformContext)> context(
      input ? xsltNewTransformContext(state_->stylesheet.get(), input.get()) : nullptr,
      xsltFreeTransformContext);
  if (!context || !state_->security) return {XsltRun::Outcome::kAbandoned};
  xsltSetCtxtSecurityPrefs(state_->security.get(), context.get());
  xsltSetCtxtParseOptions(context.get(), kReadingOptions & ~XML_PARSE_HUGE);
  xsltRegisterExtFunction(context.get(), to_libxml("node-set"),
                          to_libxml("http://exslt.org/common"), xsltFunctionNodeSet);
  context->opLimit = context->xpathCtxt->opLimit = kMostSteps;

  Tracer tracer(*context, budget);
  const OwnedDocument result(xsltApplyStylesheetUser(state_->stylesheet.get(), input.get(), nullptr,
                                                     nullptr, nullptr, context.get()),
                             xmlFreeDoc);
  XsltRun run;
  tracer.finish(run);
  if (trap.has_read_error || context->opCount >= kMostSteps ||
      context->xpathCtxt->opCount >= kMostSteps) {
    run.outcome = XsltRun::Outcome::kAbandoned;
  } else if (!result || context->state != XSLT_STATE_OK) {
    run.outcome = XsltRun::Outcome::kFailed;
  } else {
    ResultTreeWriter(run).write(*result);
  }
  return run;
}

}  // namespace hedge::xml
