# Alerts on what "kea-civic metrics" prints. Add this file to rule_files in prometheus.yml.
groups:
  - name: kea-civic
    rules:
      - alert: KeaCivicDoubt
        expr: kea_civic_doubts{kind!~"silent|found"} > 0
        for: 10m
        labels: {severity: critical}
        annotations:
          summary: Some jacks may get a wrong room. Run "kea-civic doubts".

      - alert: KeaCivicSilentSwitch
        expr: kea_civic_doubts{kind="silent"} > 0
        for: 1h
        labels: {severity: warning}
        annotations:
          summary: A switch has had no client for days. Run "kea-civic doubts".

      # By the time stamp, so that it also fires when the metrics themselves are stale.
      - alert: KeaCivicNotWatching
        expr: time() - kea_civic_last_pass_timestamp_seconds > 30 * 60
        labels: {severity: warning}
        annotations:
          summary: The logbook is not being written. Check kea-civic-watch.service.

      # One job must hold only servers that share a database.
      - alert: KeaCivicServersDiffer
        expr: count by (job) (count by (job, hash) (kea_civic_database_info)) > 1
        for: 15m
        labels: {severity: critical}
        annotations:
          summary: The servers give different addresses. Copy civic.db to the partner.

      - alert: KeaCivicNotServing
        expr: kea_civic_up == 0 or kea_civic_bindings == 0 or kea_civic_load_failed == 1
        for: 5m
        labels: {severity: critical}
        annotations:
          summary: A server is down, or cannot load its database. Run "kea-civic status".
