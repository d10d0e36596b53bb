# Alerts for those who run the system; patients' alarms never pass through Prometheus. The jobs must
# be named oxiward-processor, oxiward-gateway, oxiward-exporter and oxiward-edge.
groups:
  - name: oxiward-servers
    rules:
      - alert: OxiwardNoProcessor
        expr: absent(up{job="oxiward-processor"} == 1)
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "No processor is running, so no station gets readings or alarms."

      - alert: OxiwardNoGateway
        expr: absent(up{job="oxiward-gateway"} == 1)
        for: 30s
        labels: {severity: critical}
        annotations:
          summary: "No gateway is running, so every station is blank."

      - alert: OxiwardProgramDown
        expr: up{job=~"oxiward-(processor|gateway|exporter)"} == 0
        for: 1m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.job }} at {{ $labels.instance }} does not answer. Read its log."

      - alert: OxiwardGatewayLostProcessor
        expr: oxiward_gateway_processor_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} cannot show the beds of {{ $labels.processor }}."

      # Each exporter is a subscriber too, and makes no sound.
      - alert: OxiwardNobodyWatching
        expr: |
          sum(oxiward_gateway_subscribers) <= (sum(oxiward_exporter_server_up) or vector(0))
          and sum(oxiward_ingest_calls{purpose="live"}) > 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "Beds are streaming, and no station is open to sound their alarms."

      - alert: OxiwardSubscribersDropped
        expr: |
          increase(oxiward_subscribers_dropped_total[15m]) > 0
          or increase(oxiward_gateway_subscribers_dropped_total[15m]) > 0
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} cut off a subscriber that was too slow for its alarms."

      - alert: OxiwardAlarmsSlow
        expr: histogram_quantile(0.99, rate(oxiward_alarm_latency_seconds_bucket[15m])) > 0.05
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} takes over 50 ms to publish alarms. Add a processor."

      - alert: OxiwardClockSkewed
        expr: abs(oxiward_clock_skew_seconds) > 5
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The clock of {{ $labels.instance }} was stepped, and readings are dated wrongly."

      - alert: OxiwardCertificateExpiring
        expr: oxiward_certificate_expiry_timestamp_seconds - time() < 30 * 86400
        labels: {severity: warning}
        annotations:
          summary: "The certificate of {{ $labels.instance }} ends within 30 days. Issue it again."

      - alert: OxiwardHttpsCertificateExpiring
        expr: oxiward_gateway_https_certificate_expiry_timestamp_seconds - time() < 30 * 86400
        labels: {severity: warning}
        annotations:
          summary: "Browsers will refuse {{ $labels.instance }} within 30 days. Renew its certificate."

  - name: oxiward-storage
    rules:
      - alert: OxiwardDatabaseAway
        expr: oxiward_database_up == 0
        for: 1m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} has no database. Alarms work, and history is waiting."

      - alert: OxiwardStoreLagging
        expr: oxiward_store_lag_seconds > 30
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The database is not keeping up with {{ $labels.instance }}. Check its disk."

      # What is dropped from a full queue is not lost: the edges send it again.
      - alert: OxiwardRecordsLost
        expr: increase(oxiward_store_dropped_total{reason=~"journal_full|refused"}[15m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} could not store records ({{ $labels.reason }})."

      - alert: OxiwardExportFailing
        expr: oxiward_exporter_fault == 1
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "The hospital's systems get no alarms from {{ $labels.instance }}."

      - alert: OxiwardExportLostAlarm
        expr: increase(oxiward_exporter_dropped_total{type="alarm",reason!="simulated"}[15m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} gave up on an alarm message ({{ $labels.reason }})."

  - name: oxiward-edges
    rules:
      # One or two are the nurses' to see to; more suggest a common cause.
      - alert: OxiwardBedsOffline
        expr: sum(oxiward_alarms_active{kind="bed_offline"}) >= 3
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $value }} beds are offline at once. Check the ward's network."

      - alert: OxiwardEdgeCutOff
        expr: oxiward_edge_link_up == 0
        for: 2m
        labels: {severity: critical}
        annotations:
          summary: "{{ $labels.instance }} reaches no processor, and alarms only at the bedside."

      - alert: OxiwardEdgeBacklog
        expr: oxiward_edge_backlog_seconds > 3600
        for: 30m
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} holds over an hour of signal that is not stored."

      - alert: OxiwardEdgeSpoolUnwritable
        expr: oxiward_edge_spool_writable == 0
        for: 5m
        labels: {severity: warning}
        annotations:
          summary: "The disk of {{ $labels.instance }} is full or failing."

      # A power cut costs under a second, which is not worth anyone's night.
      - alert: OxiwardEdgeLosingSignal
        expr: increase(oxiward_edge_lost_seconds_total[15m]) > 5
        labels: {severity: warning}
        annotations:
          summary: "{{ $labels.instance }} lost signal ({{ $labels.reason }})."

      - alert: OxiwardEdgeAlarmCommandFailing
        expr: increase(oxiward_edge_alarm_command_failures_total[15m]) > 0
        labels: {severity: critical}
        annotations:
          summary: "The bedside alarm of {{ $labels.instance }} failed to sound. Read its log."
