// SPDX-License-Identifier: MPL-2.0
#include "hook/exchange.h"

using namespace isc::dhcp;

namespace hook {

base_bytes optionBytes(const OptionCollection &options, unsigned code) {
    const auto first = options.lower_bound(code);
    if (first == options.end() || first->first != code) {
        return {};
    }
    const OptionBuffer &bytes = first->second->getData();
    for (auto other = std::next(first); other != options.end() && other->first == code; ++other) {
        if (other->second->getData() != bytes) {
            return {};
        }
    }
    return view(bytes);
}

config_prefix prefixOf(const isc::asiolink::IOAddress &address) {
    return config_prefix_of(view(address.toBytes()));
}

Exchange::Exchange(isc::hooks::CalloutHandle &handle, Pkt &query, Pkt &reply, bool is_ipv6)
    : handle_(handle), query_(query), reply_(reply),
      code_(is_ipv6 ? CIVIC_OPTION6 : CIVIC_OPTION4) {
    request_.is_ipv6 = is_ipv6;
    request_.has_static_option = findOption(reply.options_, code_) != nullptr;
    request_.measure = onMeasure;
    request_.on_misfit = onMisfit;
    request_.client.learn = onLearn;
    request_.client.context = this;
}

void Exchange::setSubnet(match_client &client, const Subnet *subnet) {
    if (subnet) {
        const config_prefix address = prefixOf(subnet->get().first);
        client.subnet = config_prefix_shorten(&address, subnet->get().second);
        client.subnet_id = subnet->getID();
    }
}

void Exchange::onLearn(match_client *client) noexcept {
    auto &self = *static_cast<Exchange *>(client->context);
    try {
        if (client->known == MATCH_KNOWS_SUBNET) {
            self.locate(*client);
            return;
        }
        for (const std::string &name : self.query_.getClasses()) {
            self.classes_.push_back(view(name));
        }
        client->classes = self.classes_.data();
        client->class_count = self.classes_.size();
        self.identify(*client);
    } catch (...) {
        self.failure_ = std::current_exception();
    }
}

size_t Exchange::onMeasure(void *context) noexcept {
    auto &self = *static_cast<Exchange *>(context);
    try {
        // Only a match is measured, and that replaces Kea's own option.
        if (self.request_.has_static_option) {
            self.reply_.options_.erase(self.code_);
        }
        return self.measure();
    } catch (...) {
        self.failure_ = std::current_exception();
        return UINT16_MAX;
    }
}

void Exchange::onMisfit(void *context, const config_switch *device, base_bytes port) noexcept {
    guarded("logging", [&] {
        static RateLimit limit;
        uint64_t skipped = 0;
        if (limit.allows(skipped)) {
            LOG_WARN(logger, CIVIC_PORT_MISFIT)
                .arg(static_cast<Exchange *>(context)->query_.getLabel())
                .arg(spelled(CONFIG_SWITCH, device->name))
                .arg("0x" + hex(port))
                .arg(config_switch_format(device))
                .arg(skipped);
        }
    });
}

void Exchange::log(const match_answer &answer) const {
    static RateLimit shed;
    static RateLimit omitted;
    uint64_t skipped = 0;
    if (answer.fit == CIVIC_FIT_NOTHING && omitted.allows(skipped)) {
        LOG_WARN(logger, CIVIC_OPTION_OMITTED)
            .arg(query_.getLabel())
            .arg(answer.whole_length)
            .arg(answer.room)
            .arg(skipped);
    } else if (answer.fit != CIVIC_FIT_NOTHING && shed.allows(skipped)) {
        LOG_WARN(logger, CIVIC_OPTION_SHED)
            .arg(query_.getLabel())
            .arg(answer.whole_length)
            .arg(answer.room)
            .arg(answer.fit == CIVIC_FIT_FEWER_LANGUAGES ? "later languages"
                                                         : "later languages and private extensions")
            .arg(skipped);
    }
}

void Exchange::answer() {
    BASE_BUFFER(payload, CIVIC_PAYLOAD_MAX);
    BASE_BUFFER(explanation, MATCH_EXPLANATION_MAX);
    const bool explains = logger.isDebugEnabled(ANSWER_DEBUG_LEVEL);
    const match_answer answer =
        match_responder_answer(responder, &request_, &payload, explains ? &explanation : nullptr);
    // An answer from incomplete facts could be the wrong one.
    if (failure_) {
        std::rethrow_exception(failure_);
    }
    if (payload.length > 0) {
        // One fresh, whole option: Kea splits a long one rightly, but loses pieces that it is
        // given.
        const OptionPtr option =
            boost::make_shared<Option>(request_.is_ipv6 ? Option::V6 : Option::V4, code_);
        option->setData(payload.data, payload.data + payload.length);
        reply_.options_.emplace(code_, option);
    }
    if (answer.fit != CIVIC_FIT_WHOLE) {
        log(answer);
    }
    if (explanation.length > 0) {
        LOG_DEBUG(logger, ANSWER_DEBUG_LEVEL, CIVIC_ANSWER)
            .arg(query_.getLabel())
            .arg(base_buffer_string(&explanation))
            .arg(payload.length > 0 ? hex(base_buffer_bytes(&payload)) : "none");
    }
}

} // namespace hook
