// SPDX-License-Identifier: MPL-2.0
#include "match/jack.h"

// As bytes, the label "17" would fit a format of two binary bytes, and give another port.
static bool read_typed(match_jack *jack, base_bytes port) {
    const config_format *format = jack->device->format;
    for (const config_layout *layout = format; layout; layout = layout->next) {
        if (!layout->is_binary && config_layout_read(layout, port, &jack->label)) {
            return true;
        }
    }
    uint8_t storage[CONFIG_LABEL_KEY_MAX];
    if (config_format_key(format, port, storage).length == 0) {
        return false;
    }
    memcpy(jack->label.text, port.data, port.length);
    jack->label.length = port.length;
    return true;
}

static void read_port(match_jack *jack, const config_switch *device,
                      const match_attachment *attachment) {
    if (device->problem) {
        return;
    }
    jack->device = device;
    const bool fits = attachment->port_is_typed
                          ? read_typed(jack, attachment->port)
                          : config_format_read(device->format, attachment->port, base_bytes_of(""),
                                               &jack->label) != NULL;
    jack->misfit = !fits && attachment->port.length > 0;
}

// The packet came through this switch as its relay, but has a remote-id that is not the switch's,
// or a layer of a lightweight relay. So it is another switch's, unless the format explains that.
static void read_if_explained(match_jack *jack, const config_switch *device,
                              const match_attachment *attachment) {
    for (const config_layout *layout = device->problem ? NULL : device->format; layout;
         layout = layout->next) {
        const bool explains =
            layout->gives_mac || (layout->in_remote_id && !attachment->relay_is_behind);
        if (explains && config_layout_read(
                            layout, layout->in_remote_id ? attachment->switch_id : attachment->port,
                            &jack->label)) {
            jack->device = device;
            jack->is_doubtful = layout->gives_mac && attachment->port.length > 0;
            return;
        }
    }
}

// An access point may be described as a switch of its own, with its MAC as its id.
static const config_switch *find_access_point(const config_switches *switches,
                                              const match_attachment *attachment) {
    for (const config_layout *layout = switches->access_point; layout; layout = layout->next) {
        config_label mac;
        config_readings id;
        if (config_layout_read(
                layout, layout->in_remote_id ? attachment->switch_id : attachment->port, &mac)) {
            config_identifier_read(&id, CONFIG_SWITCH_ID, config_label_bytes(&mac));
            const config_switch *device = config_switches_by_id(switches, &id);
            if (device && !device->problem && device->format->gives_mac) {
                return device;
            }
        }
    }
    return NULL;
}

static const config_switch *find_by_id(const config_switches *switches,
                                       const match_attachment *attachment,
                                       const config_readings ids[2]) {
    const config_switch *device =
        attachment->switch_is_typed ? config_switches_named(switches, attachment->switch_id) : NULL;
    device = device ? device : config_switches_by_id(switches, &ids[0]);
    return device ? device : config_switches_by_id(switches, &ids[1]);
}

void match_jack_find(match_jack *jack, const config_switches *switches,
                     const match_attachment *attachment, const config_readings ids[2]) {
    jack->label.length = 0;
    jack->misfit = false;
    jack->is_doubtful = false;
    jack->device = switches ? find_access_point(switches, attachment) : NULL;
    if (!switches || jack->device) {
        return;
    }
    const config_switch *device = find_by_id(switches, attachment, ids);
    if (device) {
        read_port(jack, device, attachment);
        return;
    }
    device = config_switches_by_relay(switches, config_prefix_key(&attachment->relay));
    if (device && (attachment->switch_id.length > 0 || attachment->relay_is_behind)) {
        read_if_explained(jack, device, attachment);
    } else if (device && attachment->port.length > 0) {
        read_port(jack, device, attachment);
    }
}

base_bytes match_jack_key(const match_jack *jack, const match_attachment *attachment,
                          uint8_t storage[CONFIG_LABEL_KEY_MAX]) {
    const base_bytes label = config_label_bytes(&jack->label);
    return attachment->port_is_typed ? config_format_key(jack->device->format, label, storage)
                                     : config_label_key(label, storage);
}

typedef struct {
    config_readings ids[2];
    config_readings ports;
    match_jack jack;
} reading;

static void read_attachment(reading *r, const config_switches *switches,
                            const match_attachment *a) {
    config_identifier_read(&r->ids[0], CONFIG_SWITCH_ID, a->switch_id);
    config_identifier_read(&r->ids[1], CONFIG_SWITCH_ID, a->whole_switch_id);
    config_identifier_read(&r->ports, CONFIG_PORT_ID, a->port);
    match_jack_find(&r->jack, switches, a, r->ids);
}

bool match_jack_same(const config_switches *switches, const match_attachment *a,
                     const match_attachment *b) {
    reading first;
    reading second;
    read_attachment(&first, switches, a);
    read_attachment(&second, switches, b);
    if (first.jack.label.length > 0 && second.jack.label.length > 0) {
        return first.jack.device == second.jack.device &&
               config_label_same(config_label_bytes(&first.jack.label),
                                 config_label_bytes(&second.jack.label));
    }
    return base_bytes_equal(config_readings_plainest(&first.ids[0]),
                            config_readings_plainest(&second.ids[0])) &&
           base_bytes_equal(config_readings_plainest(&first.ports),
                            config_readings_plainest(&second.ports));
}
