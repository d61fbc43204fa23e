// SPDX-License-Identifier: MPL-2.0
#include "base/tool/forwarder.h"

static void forward(void *context, const base_finding *finding) {
    const base_forwarder *f = context;
    base_treatment treatment = finding->is_error ? f->errors : f->warnings;
    if (treatment == BASE_AS_IT_IS) {
        treatment = finding->is_error ? BASE_AS_ERROR : BASE_AS_WARNING;
    }
    BASE_BUFFER(storage, 4 * BASE_MESSAGE_MAX);
    if (f->introduce && treatment != BASE_DROPPED) {
        f->introduce(&storage, f->subject, finding->is_error);
    }
    const char *words = base_buffer_string(&storage);
    const base_origin origin =
        finding->file ? base_origin_in(finding->file, finding->line) : f->origin;
    if (treatment == BASE_AS_ERROR) {
        base_error(f->to, origin, "%s%s", words, finding->message);
    } else if (treatment == BASE_AS_WARNING && !finding->is_notice) {
        base_warning(f->to, origin, "%s%s", words, finding->message);
    } else if (treatment == BASE_AS_WARNING) {
        base_notice(f->to, origin, "%s%s", words, finding->message);
    }
}

base_findings *base_forwarder_start(base_forwarder *forwarder) {
    forwarder->findings = (base_findings){.receive = forward, .context = forwarder};
    return &forwarder->findings;
}

void base_introduce_with_text(base_buffer *out, const void *text, bool is_error) {
    (void)is_error;
    base_buffer_text(out, text);
}
