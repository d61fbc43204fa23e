// SPDX-License-Identifier: MPL-2.0
// The counters in Kea's statistics.
//
// Updating a Kea statistic costs a packet more than all the rest of this hook. So packets only add
// to plain counters, which reach Kea's statistics whenever a command asks for those.
#pragma once

namespace hook {

// Makes the statistics that do not exist yet; others go on counting across a reconfiguration.
void startStatistics();

// Adds what was counted since the last call. Returns whether there was anything.
bool publishStatistics();

} // namespace hook
