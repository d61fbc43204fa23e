// SPDX-License-Identifier: MPL-2.0
#include "hook/answers.h"

#include <cc/command_interpreter.h>

using namespace isc::config;
using namespace isc::data;

namespace hook {

namespace {

void setFact(match_query &query, const std::string &name, const Element &value) {
    if (value.getType() != Element::string && value.getType() != Element::integer) {
        throw std::invalid_argument("'" + name + "' must be a string or a whole number");
    }
    base_first_error first;
    const std::string text = value.getType() == Element::string ? value.stringValue() : value.str();
    if (!match_query_set(&query, name.c_str(), text.c_str(), base_first_error_start(&first))) {
        throw std::invalid_argument(first.message);
    }
}

// As text, because Kea prints a number with six digits, which is up to 50 m off.
void addPosition(Element &result, const civic_position &position) {
    for (const auto part : {CIVIC_LATITUDE, CIVIC_LONGITUDE, CIVIC_RADIUS, CIVIC_ELIN}) {
        char text[CIVIC_POSITION_TEXT_MAX];
        if (civic_position_spell(&position, part, text)) {
            result.set(civic_position_names[part], Element::create(text));
        }
    }
}

} // namespace

Query::Query(const ConstElementPtr &arguments) {
    const ConstElementPtr facts = arguments ? arguments : Element::createMap();
    for (const auto &[name, value] : facts->mapValue()) {
        if (name == "class" && value->getType() == Element::list) {
            for (const auto &item : value->listValue()) {
                setFact(query_, name, *item);
            }
        } else {
            setFact(query_, name, *value);
        }
    }
}

ElementPtr number(uint64_t value) {
    return Element::create(static_cast<long long>(value));
}

ElementPtr textOrNull(const char *text) {
    return text && text[0] ? Element::create(text) : Element::create();
}

ElementPtr utc(time_t time) {
    char text[BASE_CLOCK_TEXT_SIZE];
    return Element::create(base_clock_format(text, time));
}

ElementPtr partText(config_part part, base_bytes value) {
    return textOrNull(spelled(part, value).c_str());
}

ElementPtr selectorText(const config_selector &selector) {
    BASE_BUFFER(text, CONFIG_SELECTOR_TEXT_MAX);
    config_selector_format(&text, &selector);
    return Element::create(base_buffer_string(&text));
}

ElementPtr asSent(const match_attachment &attachment) {
    ElementPtr sent = Element::createMap();
    if (attachment.port.length > 0) {
        sent->set("port", Element::create("0x" + hex(attachment.port)));
    }
    if (attachment.switch_id.length > 0) {
        sent->set("switch", Element::create("0x" + hex(attachment.switch_id)));
    }
    if (attachment.whole_switch_id.length > 0) {
        sent->set("whole-switch", Element::create("0x" + hex(attachment.whole_switch_id)));
    }
    if (attachment.relay_is_behind) {
        sent->set("relay-is-behind", Element::create(true));
    }
    sent->set("relay", partText(CONFIG_RELAY, config_prefix_key(&attachment.relay)));
    return sent;
}

ElementPtr payloadText(const match_result &match) {
    BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
    match_payload(&payload, &match);
    return Element::create(hex(base_buffer_bytes(&payload)));
}

ConstElementPtr matchAnswer(const ElementPtr &result, const match_result &match,
                            const std::string &remark) {
    BASE_BUFFER(explanation, MATCH_EXPLANATION_MAX);
    match_explain(&explanation, &match);
    const std::string reason = base_buffer_string(&explanation) + remark;
    result->set("match", Element::create(match.entry != nullptr));
    result->set("reason", Element::create(reason));
    if (const match_entry *entry = match.entry) {
        result->set("location", textOrNull(entry->name));
        result->set("nameless", Element::create(entry->nameless));
        result->set("rank", number(match.rank));
        result->set("selector", selectorText(match.selector));
        result->set("what", number(entry->what));
        result->set("payload", payloadText(match));
        if (entry->position) {
            addPosition(*result, *entry->position);
        }
        if (entry->jack) {
            result->set("jack", Element::create(entry->jack));
        }
    }
    return createAnswer(match.entry ? CONTROL_RESULT_SUCCESS : CONTROL_RESULT_EMPTY, reason,
                        result);
}

} // namespace hook
