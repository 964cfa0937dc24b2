#include "xslt/results.h"

#include <fmt/core.h>

#include <algorithm>

#include "compare/grammar.h"
#include "datatype/build.h"
#include "schema/editing.h"
#include "word/derivative.h"
#include "xslt/prefixes.h"

namespace hedge::xslt {
namespace {

using schema::AttributeId;
using schema::ElementId;
using schema::Presence;

class ResultWriter {
 public:
  ResultWriter(Outputs& outputs, const schema::Schema& target)
      : outputs_(outputs),
        words_(outputs.words),
        strings_(outputs.strings),
        target_(target),
        is_literal_(target.name_matching == schema::NameMatching::kLiteral),
        results_{schema::Schema(outputs.words.budget().limits())},
        schema_(results_.schema) {}

  Results run() && {
    for (const PartId id : outputs_.parts.ids()) check_part(id);
    check_document();
    schema_.name_matching = target_.name_matching;
    schema_.source = outputs_.sheet.position().file;
    for (const LetterId letter : elements_in(outputs_.document))
      schema_.roots.push_back(type_of(letter));
    for (std::size_t next = 0; next < types_.size(); ++next) {
      for (const LetterId letter : elements_in(types_[ElementId(next)])) type_of(letter);
    }
    prefixes_.emplace(outputs_, std::vector(types_.begin(), types_.end()), target_);
    any_text_ = schema_.expressions.star(text_rule(strings_.any()));
    for (const PartId id : types_) add_element(id);
    return std::move(results_);
  }

 private:
  ElementId type_of(LetterId letter) { return types_.intern(id_of<PartId>(letter)); }

  std::vector<LetterId> elements_in(PartId id) {
    std::vector<LetterId> letters = words_.letters(outputs_.content_of(id));
    std::erase_if(letters, std::not_fn(is_element_));
    return letters;
  }

  void check_part(PartId id) {
    const Part& part = outputs_.parts[id];
    if (part.kind == Kind::kText || (part.is_copy && part.kind != Kind::kElement)) return;
    const ExprId content = outputs_.content_of(id);
    const auto warn = [&](const char* rule, std::string message) {
      outputs_.warn(rule, std::move(message), {part.origin}, part.content);
    };
    if (part.kind == Kind::kElement) {
      if (words_.can_precede(content, std::not_fn(is_in_tag_), is_in_tag_)) {
        warn("late-attribute", outputs_.describe(id) + " may be given an attribute after a child");
      }
    } else if (part.kind == Kind::kRoot) {
      if (words_.mentions(content, is_in_tag_)) {
        warn("stray-attribute", "an attribute may be made where no element is there to take it");
      }
    } else if (words_.mentions(content, std::not_fn(is_text_))) {
      warn("not-text", "something other than text may be written where only text can be");
    } else if (part.kind != Kind::kAttribute) {
      const bool is_comment = part.kind == Kind::kComment;
      const TextSet allowed = strings_.matching(is_comment ? kCommentPattern : kInstructionPattern);
      if (!strings_.includes(allowed, outputs_.spell(content))) {
        warn("bad-comment", is_comment ? R"(the comment may hold "--" or end in "-")"
                                       : R"(the processing instruction may hold "?>")");
      }
    }
  }

  void check_document() {
    const Part& document = outputs_.parts[outputs_.document];
    const ExprId content = outputs_.content_of(outputs_.document);
    const auto warn = [&](const char* rule, const char* message) {
      outputs_.warn(rule, message, {document.origin}, document.content);
    };
    const Bounds roots = words_.count(content, is_element_);
    if (roots.min == 0 && content != kNothing)
      warn("no-root", "the result may have no document element");
    if (roots.max > 1) warn("several-roots", "the result may have several document elements");
    for (const LetterId letter : words_.letters(content)) {
      if (!is_visible_text(letter)) continue;
      outputs_.warn("text-outside-root", "text may be written outside the document element",
                    {outputs_.part(letter).origin});
    }
    if (outputs_.sheet.output.method == Method::kText) {
      warn("text-method", "the output method is text, so no markup is written");
    }
  }

  bool is_visible_text(LetterId letter) {
    return is_text_(letter) && !strings_.includes(strings_.blanks(), outputs_.part(letter).text);
  }

  ExprId text_rule(TextSet set) {
    const auto [entry, is_new] = text_rules_.try_emplace(set);
    if (is_new) entry->second = schema_.letter(schema_.texts.add({strings_.type(set)}));
    return entry->second;
  }

  [[nodiscard]] NameClass spelled(PartId id, const NameClass& names) const {
    if (!is_literal_) return names;
    if (names.single() == nullptr) return NameClass::in_namespace("");
    return NameClass::of({"", prefixes_->written_name(id, *names.single())});
  }

  void add_element(PartId id) {
    words_.budget().add_states();
    const Part& part = outputs_.parts[id];
    const std::vector<Halves> halves = words_.separate(outputs_.content_of(id), is_in_tag_);
    schema::Content content{.blanks = schema::Blanks::kForbidden,
                            .position = outputs_.position(part.origin)};
    const LetterMap in_model = add_attributes(id, halves, content);
    word::Expressions& store = schema_.expressions;
    word::Substitution translate(words_, store, in_model);
    std::vector<ExprId> options;
    options.reserve(halves.size());
    for (const Halves& own : halves) {
      options.push_back(
          store.sequence(store.sequence(translate(own.picked), wildcards(id, own.picked)),
                         children(id, own.rest)));
    }
    content.model = store.choice(options);
    schema::separate_attributes(schema_, content);
    if (is_literal_) add_declarations(id, content);
    const SourcePosition position = content.position;
    schema_.elements.add({.names = spelled(id, part.names),
                          .content = schema_.contents.add(std::move(content)),
                          .position = position});
    results_.elements.add(id);
  }

  // A QName that has lost the declaration of its prefix may be any other string as well.
  TextSet value_of(PartId owner, PartId holder, ExprId texts) {
    return strings_.spell(words_, words_.only(texts, is_text_), [&](LetterId letter) {
      const TextSet text = outputs_.part(letter).text;
      const bool is_lost =
          strings_.type(text)->uses_scope() &&
          !prefixes_->keeps_scope(owner, holder.valid() ? holder : id_of<PartId>(letter));
      return is_lost ? strings_.any() : text;
    });
  }

  // The names that the stylesheet itself writes for xsi:type, as values.
  TextSet as_type_names(PartId owner, TextSet value) {
    const Strings::List* texts = strings_.members(value);
    if (texts == nullptr || is_literal_ || outputs_.parts[owner].is_copy) return value;
    datatype::Bindings bindings;
    for (const auto& [prefix, uri] : prefixes_->scope_in(owner)) bindings.bind(prefix, uri);
    std::vector<TextSet> names;
    for (const std::string& text : *texts) {
      const datatype::DatatypeRef name =
          datatype::single_value(datatype::builtin("QName"), text, bindings);
      names.push_back(name ? strings_.of(name) : strings_.any());
    }
    return strings_.unite(names);
  }

  AttributeId attribute_rule(PartId owner, const NameClass& names, std::vector<PartId> parts) {
    std::vector<TextSet> values;
    values.reserve(parts.size());
    for (const PartId id : parts) values.push_back(value_of(owner, id, outputs_.content_of(id)));
    TextSet value = strings_.unite(values);
    const ExpandedName* name = names.single();
    if (name != nullptr && compare::is_xsi(*name, "type")) value = as_type_names(owner, value);
    const NameClass written = spelled(parts.back(), names);
    if (name != nullptr && (compare::is_xsi(*name, "schemaLocation") ||
                            compare::is_xsi(*name, "noNamespaceSchemaLocation"))) {
      check_hint(parts.back(), written);
    }
    const SourcePosition position = outputs_.position(outputs_.parts[parts.back()].origin);
    results_.attributes.add(std::move(parts));
    return schema_.attributes.add({written, strings_.type(value), std::nullopt, position});
  }

  // The inclusion engine passes over these, which only XML Schema allows everywhere.
  void check_hint(PartId id, const NameClass& name) {
    const bool is_known =
        std::any_of(target_.elements.begin(), target_.elements.end(),
                    [](const schema::ElementType& type) { return type.instance.has_value(); }) ||
        std::any_of(target_.attributes.begin(), target_.attributes.end(),
                    [&](const schema::AttributeRule& rule) { return rule.names == name; });
    if (is_known) return;
    outputs_.warn("schema-hint", "the output schema may not allow " + outputs_.describe(id),
                  {outputs_.parts[id].origin});
  }

  // Those of the letters that `is_named` which can be the last such in a word.
  std::vector<PartId> last_of(ExprId tag, const LetterTest& is_named) {
    const ExprId named = words_.map(tag, [&](LetterId own) {
      if (!is_named(own)) return kEmptyWord;
      const bool is_sure = outputs_.part(own).names.single() != nullptr;
      return is_sure ? words_.letter(own) : words_.optional(words_.letter(own));
    });
    std::vector<PartId> found;
    for (const LetterId letter : words_.outermost_letters(named, End::kBack)) {
      found.push_back(id_of<PartId>(letter));
    }
    return found;
  }

  // A name that may be given twice becomes a use, with the values that can come last. The others
  // stay letters of the model, for which this returns the map.
  LetterMap add_attributes(PartId owner, const std::vector<Halves>& halves,
                           schema::Content& content) {
    std::vector<ExprId> tags;
    tags.reserve(halves.size());
    for (const Halves& own : halves) tags.push_back(own.picked);
    const ExprId tag = words_.choice(tags);
    std::map<ExpandedName, std::vector<LetterId>> by_name;
    for (const LetterId letter : words_.letters(tag)) {
      const Part& part = outputs_.part(letter);
      if (part.kind == Kind::kNamespace && is_literal_) {
        outputs_.warn("copied-namespace", "the DTD may not allow a namespace that is copied here",
                      {part.origin});
      }
      const ExpandedName* name = part.names.single();
      if (part.kind == Kind::kAttribute && name != nullptr) by_name[*name].push_back(letter);
    }
    std::map<LetterId, ExprId> images;
    for (const auto& entry : by_name) {
      const NameClass name = NameClass::of(entry.first);
      const LetterTest may_be = [&](LetterId own) {
        return outputs_.part(own).kind == Kind::kAttribute &&
               outputs_.part(own).names.contains(entry.first);
      };
      if (words_.count(tag, may_be).max <= 1) {
        for (const LetterId letter : entry.second) {
          images[letter] = schema_.letter(attribute_rule(owner, name, {id_of<PartId>(letter)}));
        }
        continue;
      }
      for (const LetterId letter : entry.second) results_.overwritten.insert(id_of<PartId>(letter));
      const Bounds count = words_.count(tag, word::LetterFilter::among(entry.second).accepts);
      content.attributes.push_back({attribute_rule(owner, name, last_of(tag, may_be)),
                                    count.min > 0 ? Presence::kRequired : Presence::kOptional});
    }
    return [images = std::move(images)](LetterId own) {
      return images.contains(own) ? images.at(own) : kEmptyWord;
    };
  }

  ExprId wildcards(PartId owner, ExprId tag) {
    std::vector<ExprId> options;
    for (const LetterId letter : words_.letters(tag)) {
      const Part& part = outputs_.part(letter);
      if (part.kind != Kind::kAttribute || part.names.single() != nullptr) continue;
      options.push_back(schema_.letter(attribute_rule(owner, part.names, {id_of<PartId>(letter)})));
    }
    return schema_.expressions.star(schema_.expressions.choice(options));
  }

  void add_declarations(PartId id, schema::Content& content) {
    for (const Prefixes::Declaration& own : prefixes_->declarations(id)) {
      results_.attributes.add({});
      const NameClass name = NameClass::of({"", schema::declaration_of(own.prefix)});
      content.attributes.push_back(
          {schema_.attributes.add({name, strings_.type(own.uri), std::nullopt, content.position}),
           own.is_sure ? Presence::kRequired : Presence::kOptional});
    }
  }

  // A schema judges an element without child elements by its whole text. Beside elements it asks
  // only whether a text is blank.
  ExprId children(PartId owner, ExprId nodes) {
    const ExprId childless = words_.without(nodes, is_element_);
    TextSet bare = value_of(owner, {}, childless);
    // A DTD allows not even a comment in an EMPTY element, and indenting puts blanks around one.
    if ((is_literal_ || outputs_.sheet.output.indents) && strings_.has(bare, "") &&
        words_.mentions(childless, std::not_fn(is_text_))) {
      bare = strings_.unite({bare, strings_.blanks()});
    }
    check_cdata(owner, nodes);
    const ExprId model = with_elements(nodes, bare);
    if (bare == strings_.none()) return model;
    return schema_.expressions.choice(model,
                                      bare == strings_.empty_text() ? kEmptyWord : text_rule(bare));
  }

  // A model for at least those words of `nodes` that have an element. Many parts share one.
  ExprId with_elements(ExprId nodes, TextSet bare) {
    // Any text will do for all, and where there may be one there may be several.
    ExprId beside = words_.map(nodes, [&](LetterId own) {
      if (is_element_(own)) return words_.letter(own);
      if (!is_visible_text(own)) return kEmptyWord;
      if (!some_text_.valid()) some_text_ = own;
      return words_.star(words_.letter(some_text_));
    });
    const bool allows_any_text = bare == strings_.any();
    const auto [known, is_new] = models_.try_emplace({beside, allows_any_text});
    if (!is_new) return known->second;
    beside = words_.simplified(beside);
    if (!words_.mentions(beside, is_element_)) {
      beside = kNothing;
    } else if (!allows_any_text && words_.mentions(beside, is_text_)) {
      beside = words_.with(beside, is_element_);
    }
    return known->second = word::Substitution(words_, schema_.expressions, [&](LetterId own) {
             return is_element_(own) ? schema_.letter(type_of(own)) : any_text_;
           })(beside);
  }

  // A DTD does not take a CDATA section for white space between elements.
  void check_cdata(PartId owner, ExprId nodes) {
    const Part& part = outputs_.parts[owner];
    const std::vector<ExpandedName>& names = outputs_.sheet.output.cdata_elements;
    if (!is_literal_ || !part.names.overlaps(NameClass::of_all(names)) ||
        !words_.mentions(nodes, is_text_)) {
      return;
    }
    for (const schema::ElementType& type : target_.elements) {
      if (type.names != spelled(owner, part.names) || !type.content.valid()) continue;
      if ((target_.expressions.signature(target_.contents[type.content].model) &
           schema::kTextLetters) == 0) {
        outputs_.warn("cdata-section",
                      "the DTD allows no CDATA section in " + outputs_.describe(owner),
                      {part.origin}, part.content);
      }
    }
  }

  Outputs& outputs_;
  Words& words_;
  Strings& strings_;
  const schema::Schema& target_;
  bool is_literal_;
  Results results_;
  schema::Schema& schema_;
  LetterTest is_element_ = outputs_.is_a(Kind::kElement);
  LetterTest is_text_ = outputs_.is_a(Kind::kText);
  LetterTest is_in_tag_ = [this](LetterId own) {
    return outputs_.part(own).kind == Kind::kAttribute ||
           outputs_.part(own).kind == Kind::kNamespace;
  };
  Interner<ElementId, PartId> types_;
  std::optional<Prefixes> prefixes_;
  std::unordered_map<TextSet, ExprId> text_rules_;
  ExprId any_text_;
  LetterId some_text_;
  std::map<std::pair<ExprId, bool>, ExprId> models_;
};

}  // namespace

Results describe_results(Outputs& outputs, const schema::Schema& target) {
  return ResultWriter(outputs, target).run();
}

}  // namespace hedge::xslt
