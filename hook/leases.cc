// SPDX-License-Identifier: MPL-2.0
#include "hook/leases.h"

#include "hook/classes.h"

using namespace isc::data;
using namespace isc::dhcp;

namespace hook {

namespace {

// The SQL back ends refuse a lease whose user context is longer.
constexpr size_t CONTEXT_MAX = 8192;

const std::string NOTE_KEY = MATCH_NOTE_KEY;

match_lease commonFactsOf(const Lease &lease, base_bytes owner) {
    match_lease facts{};
    facts.address = prefixOf(lease.addr_);
    facts.grant = {static_cast<uint32_t>(lease.cltt_), owner};
    facts.lifetime = lease.valid_lft_;
    facts.is_assigned = lease.state_ == Lease::STATE_DEFAULT || lease.state_ == STATE_REGISTERED;
    return facts;
}

base_bytes hardwareOf(const Lease &lease) {
    return lease.hwaddr_ ? view(lease.hwaddr_->hwaddr_) : base_bytes{};
}

} // namespace

match_lease factsOf(const Lease4 &lease) {
    return commonFactsOf(lease, hardwareOf(lease));
}

match_lease factsOf(const Lease6 &lease) {
    match_lease facts =
        commonFactsOf(lease, lease.duid_ ? view(lease.duid_->getDuid()) : base_bytes{});
    facts.is_delegated = lease.type_ == Lease::TYPE_PD;
    facts.iaid = lease.iaid_;
    facts.hardware = hardwareOf(lease);
    return facts;
}

Holder::Holder(const match_lease &facts, const Lease *stored) : classes_(examinedClasses()) {
    match_note_entries entries{};
    const ConstElementPtr context = stored ? stored->getContext() : nullptr;
    if (context && context->getType() == Element::map) {
        read(*context, entries);
    }
    match_keeper_recall(keeper, &core_, &facts, stored ? &entries : nullptr, classes_.get(), now());
}

void Holder::read(const Element &context, match_note_entries &entries) {
    // A value of another type is a damaged one.
    const auto text = [this](const ConstElementPtr &value) {
        return view(
            texts_.emplace_back(value->getType() == Element::string ? value->stringValue() : "?"));
    };
    for (const auto &[key, value] : context.mapValue()) {
        if (key == NOTE_KEY) {
            entries.text = text(value);
        } else if (key == MATCH_NOTE_OLD_PORT_KEY) {
            entries.old_port = text(value);
        } else if (key == MATCH_NOTE_OLD_GRANT_KEY) {
            entries.old_grant = text(value);
        } else if (key == MATCH_NOTE_OLD_CLASSES_KEY && value->getType() == Element::list) {
            std::transform(value->listValue().begin(), value->listValue().end(),
                           std::back_inserter(old_classes_), text);
            entries.old_classes = old_classes_.data();
            entries.old_class_count = old_classes_.size();
        }
    }
}

void Holder::see(const match_message &message, const Pkt &query, const Lease *lease) {
    if (classes_) {
        for (const std::string &name : query.getClasses()) {
            query_classes_.push_back(view(name));
        }
    }
    if (classes_ && lease) {
        for (const std::string &name : lateClassesOf(query, *lease)) {
            query_classes_.push_back(view(texts_.emplace_back(name)));
        }
    }
    message_ = message;
    message_->classes = query_classes_.data();
    message_->class_count = query_classes_.size();
    match_keeper_see(keeper, &core_, &*message_);
}

void Holder::describe(match_client &client) {
    client_classes_.resize(query_classes_.size() + MATCH_HOLDER_CLASSES_MAX);
    match_keeper_describe(keeper, &core_, message_ ? &*message_ : nullptr, &client,
                          client_classes_.data());
}

// The context may be shared with the stored lease, so it is replaced and not changed.
void Holder::write(Lease &lease) const {
    BASE_BUFFER(text, MATCH_NOTE_TEXT_MAX);
    match_keeper_write(keeper, &core_, static_cast<uint32_t>(lease.cltt_), &text);
    const ConstElementPtr old = lease.getContext();
    if (!old && text.length == 0) {
        return;
    }
    const ElementPtr context = Element::createMap();
    if (old) {
        for (const auto &[key, value] : old->mapValue()) {
            if (!match_note_is_key(key.c_str())) {
                context->set(key, value);
            }
        }
    }
    if (text.length > 0) {
        const bool has_others = !context->empty();
        context->set(NOTE_KEY, Element::create(base_buffer_string(&text)));
        if (has_others && context->str().size() > CONTEXT_MAX) {
            context->remove(NOTE_KEY);
        }
    }
    lease.setContext(context->empty() ? ConstElementPtr() : context);
}

} // namespace hook
