// SPDX-License-Identifier: MPL-2.0
#include "hook/exchange.h"

using namespace isc::dhcp;

namespace hook {

template <typename Result, typename Body>
Result Exchange::shielded(void *context, Result on_failure, Body body) noexcept {
    auto &self = *static_cast<Exchange *>(context);
    try {
        return body(self);
    } catch (...) {
        self.failure_ = std::current_exception();
        return on_failure;
    }
}

Exchange::Exchange(isc::hooks::CalloutHandle &handle, Pkt &query, Pkt &reply,
                   const match_message &message)
    : handle_(handle), message_(message), query_(query), reply_(reply),
      code_(serves_ipv4 ? CIVIC_OPTION4 : CIVIC_OPTION6) {
    request_.is_ipv6 = code_ == CIVIC_OPTION6;
    request_.client.mac = message.mac;
    if (!message.is_direct) {
        request_.client.attachment = message.attachment;
    }
    request_.has_static_option = findOption(reply.options_, code_) != nullptr;
    request_.client.context = this;
    request_.client.learn = [](match_client *client) {
        shielded(client->context, false, [&](Exchange &self) {
            self.learn(*client);
            return true;
        });
    };
    request_.measure = [](void *context) {
        return shielded(context, size_t{UINT16_MAX}, [](Exchange &self) {
            // Only a match is measured, and that replaces Kea's own option.
            if (self.request_.has_static_option) {
                self.reply_.options_.erase(self.code_);
            }
            return self.measure();
        });
    };
    request_.link_limit = [](void *context) {
        return shielded(context, size_t{1}, [](Exchange &self) { return self.linkLimit(); });
    };
    request_.is_forbidden = [](void *context) {
        return HAS_NEVER_SEND &&
               shielded(context, true, [](Exchange &self) { return self.isForbidden(self.code_); });
    };
    request_.on_misfit = onMisfit;
}

void Exchange::setSubnet(match_client &client, const SubnetView &subnet) {
    subnet_ = subnet;
    describeSubnet(client, subnet);
}

void Exchange::learn(match_client &client) {
    if (client.known == MATCH_KNOWS_SUBNET) {
        locate(client);
        return;
    }
    if (!client.classes) {
        classes_.reserve(query_.getClasses().size());
        for (const std::string &name : query_.getClasses()) {
            classes_.push_back(view(name));
        }
        client.classes = classes_.data();
        client.class_count = classes_.size();
    }
    identify(client);
}

// As in Kea, "never-send" at any level outweighs all others.
bool Exchange::isForbidden(uint16_t code) {
    const auto cancelsOurs = [code](const ConstCfgOptionPtr &options) {
        return cancels(options, code);
    };
    match_client_learn(&request_.client, MATCH_KNOWS_SUBNET);
    const SrvConfigPtr config = CfgMgr::instance().getCurrentCfg();
    NetworkPtr network;
    if (subnet_) {
        subnet_->getSharedNetwork(network);
    }
    if (cancelsOurs(config->getCfgOption()) || (network && cancelsOurs(network->getCfgOption())) ||
        (subnet_ && (cancelsOurs(subnet_->getCfgOption()) || ownOptionsCancel(code)))) {
        return true;
    }
    const auto forbids = [&](const std::string &name) {
        const ClientClassDefPtr definition = config->getClientClassDictionary()->findClass(name);
        return definition && cancelsOurs(definition->getCfgOption());
    };
    const auto forbids_noted = [&](base_bytes name) {
        return forbids(std::string(name.data, name.data + name.length));
    };
    const ClientClasses &own = query_.getClasses();
    const match_client &client = request_.client;
    return !config->getClientClassDictionary()->getClasses()->empty() &&
           (std::any_of(own.cbegin(), own.cend(), forbids) ||
            (holder_ &&
             std::any_of(client.classes, client.classes + client.class_count, forbids_noted)));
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

// One fresh, whole option: Kea splits a long one rightly, but loses pieces that it is given.
void Exchange::addOption(uint16_t code, base_bytes payload) {
    const OptionPtr option =
        boost::make_shared<Option>(request_.is_ipv6 ? Option::V6 : Option::V4, code);
    option->setData(payload.data, payload.data + payload.length);
    reply_.options_.emplace(code, option);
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
        addOption(code_, base_buffer_bytes(&payload));
    }
    for (size_t i = 0; i < CONFIG_GEO_OPTION_COUNT; i++) {
        if (answer.has_geo[i] && !(HAS_NEVER_SEND && isForbidden(config_geo_options[i]))) {
            addOption(config_geo_options[i], base_bytes_at(answer.geo[i], CIVIC_GEO_SIZE));
        }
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
