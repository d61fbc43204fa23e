// SPDX-License-Identifier: MPL-2.0
#include "hook/note.h"

#include "hook/classes.h"

#include <algorithm>

using namespace isc::data;
using isc::dhcp::Lease;

namespace hook {

namespace {

// The SQL back ends refuse a lease whose context is over 8,192 bytes, and JSON may take six for
// one.
constexpr size_t CLASS_BYTES_MAX = 800;

const std::string PORT_KEY = MATCH_NOTE_PORT_KEY;
const std::string GRANT_KEY = MATCH_NOTE_GRANT_KEY;
const std::string CLASSES_KEY = MATCH_NOTE_CLASSES_KEY;

// A value of another type is a damaged one.
std::string textOf(const Element *entry) {
    return !entry ? "" : entry->getType() == Element::string ? entry->stringValue() : "?";
}

struct Entries {
    ConstElementPtr port;
    const Element *grant = nullptr;
    const Element *classes = nullptr;
};

Entries entriesOf(const Lease &lease) {
    Entries entries;
    const ConstElementPtr context = lease.getContext();
    if (context && context->getType() == Element::map) {
        for (const auto &[key, value] : context->mapValue()) {
            if (key == PORT_KEY) {
                entries.port = value;
            } else if (key == GRANT_KEY) {
                entries.grant = value.get();
            } else if (key == CLASSES_KEY) {
                entries.classes = value.get();
            }
        }
    }
    return entries;
}

// Element::create() would copy the text once more.
ElementPtr elementOf(const base_buffer &text) {
    ElementPtr element = Element::create(std::string());
    element->setValue(std::string(reinterpret_cast<const char *>(text.data), text.length));
    return element;
}

// Null if there is nothing to note.
ElementPtr portElementOf(const match_attachment &attachment) {
    BASE_BUFFER(port, MATCH_NOTE_MAX);
    match_note_write_port(&port, &attachment);
    return port.length > 0 ? elementOf(port) : nullptr;
}

// A released lease may stay, with no lifetime.
bool hasRunOut(time_t granted, uint32_t lifetime) {
    return lifetime != Lease::INFINITY_LFT &&
           (lifetime == 0 || int64_t{granted} + lifetime < time(nullptr));
}

template <typename Test>
void addClasses(std::vector<std::string> &names, const isc::dhcp::Pkt &query, Test wanted) {
    size_t bytes = 0;
    for (const std::string &name : names) {
        bytes += name.size() + 1;
    }
    for (const std::string &name : query.getClasses()) {
        if (std::find(names.begin(), names.end(), name) == names.end() && wanted(name) &&
            (bytes += name.size() + 1) <= CLASS_BYTES_MAX) {
            names.push_back(name);
        }
    }
}

bool dependsOnWay(const std::string &name) {
    return dependenceOf(name) != Dependence::NONE;
}

bool dependsOnPort(const std::string &name) {
    return dependenceOf(name) == Dependence::ON_PORT;
}

// A renewal brings the other classes itself, but civic-locate has only the note.
bool mayDecide(const std::string &name) {
    return isDefined(name) || match_responder_binds_class(responder, view(name));
}

} // namespace

void Note::read(const Lease &lease, base_bytes owner, time_t granted, uint32_t lifetime) {
    if (!lease.getContext() || hasRunOut(granted, lifetime)) {
        return;
    }
    const Entries entries = entriesOf(lease);
    base_buffer storage = base_buffer_over(storage_, sizeof storage_);
    was_valid_ =
        match_note_read(&core_, view(textOf(entries.port.get())), view(textOf(entries.grant)),
                        {static_cast<uint32_t>(granted), owner}, &storage);
    // A note that began without a grant has never seen the classes, and has no time either.
    knows_classes_ = was_valid_ && core_.seen != 0;
    port_ = was_valid_ ? entries.port : nullptr;
    const Element *classes = knows_classes_ ? entries.classes : nullptr;
    if (classes && classes->getType() == Element::list) {
        for (const auto &name : classes->listValue()) {
            classes_.push_back(textOf(name.get()));
        }
    }
}

void Note::see(const Sighting &sighting) {
    const std::vector<std::string> classes_before = classes_;
    const bool was_disputed = core_.is_disputed;
    const auto now = static_cast<uint32_t>(time(nullptr));
    if (!sighting.is_direct) {
        const bool has_classes = anyClassIsDefined();
        core_ = {sighting.attachment, now, false};
        port_.reset();
        classes_.clear();
        if (has_classes || match_responder_binds_class(responder, {})) {
            addClasses(classes_, sighting.query, dependsOnWay);
            addClasses(classes_, sighting.query, mayDecide);
        }
        knows_classes_ = match_attachment_names_jack(&core_.attachment) || !classes_.empty() ||
                         (has_classes && !config_prefix_is_zero(&core_.attachment.relay));
    } else if (match_responder_weigh(responder, &core_, sighting.attachment, now) ||
               (!knows_classes_ && core_.seen != 0)) {
        port_.reset();
        classes_.erase(std::remove_if(classes_.begin(), classes_.end(), dependsOnPort),
                       classes_.end());
        addClasses(classes_, sighting.query, dependsOnPort);
        knows_classes_ = true;
    }
    has_changed_ |= classes_ != classes_before || core_.is_disputed != was_disputed;
}

bool Note::differsFrom(const Lease &lease) const {
    const Entries entries = entriesOf(lease);
    if (has_changed_ || (port_ && port_ == entries.port)) {
        return has_changed_;
    }
    BASE_BUFFER(port, MATCH_NOTE_MAX);
    match_note_write_port(&port, &core_.attachment);
    const bool exists = knows_classes_ || port.length > 0;
    return exists != was_valid_ || (!exists && entries.grant) ||
           !base_bytes_equal(base_buffer_bytes(&port), view(textOf(entries.port.get())));
}

// The context may be shared with the stored lease, so it is replaced and not changed.
void Note::write(Lease &lease, base_bytes owner) const {
    const ConstElementPtr port = port_ ? port_ : portElementOf(core_.attachment);
    const ConstElementPtr old = lease.getContext();
    if (!old && !knows_classes_ && !port) {
        return;
    }
    const ElementPtr context = Element::createMap();
    if (old) {
        for (const auto &[key, value] : old->mapValue()) {
            if (key != PORT_KEY && key != GRANT_KEY && key != CLASSES_KEY) {
                context->set(key, value);
            }
        }
    }
    if (port) {
        context->set(PORT_KEY, port);
    }
    if (knows_classes_ || port) {
        BASE_BUFFER(grant, MATCH_GRANT_MAX);
        match_note_write_grant(&grant, &core_, {static_cast<uint32_t>(lease.cltt_), owner});
        context->set(GRANT_KEY, elementOf(grant));
    }
    if (!classes_.empty()) {
        const ElementPtr names = Element::createList();
        for (const std::string &name : classes_) {
            names->add(Element::create(name));
        }
        context->set(CLASSES_KEY, names);
    }
    lease.setContext(context->mapValue().empty() ? ConstElementPtr() : context);
}

} // namespace hook
