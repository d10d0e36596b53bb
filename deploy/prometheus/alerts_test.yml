# promtool test rules deploy/prometheus/alerts_test.yml
# Samples are a minute apart. Each case lists all that fires, so a needless alert fails it too.
rule_files: [alerts.yml]

tests:
  - name: a healthy ward, with a restart and harmless drops, is quiet
    interval: 1m
    input_series:
      - &processor {series: 'up{job="oxiward-processor",instance="p1"}', values: 1x60}
      - &gateway {series: 'up{job="oxiward-gateway",instance="g"}', values: 1x60}
      - {series: 'up{job="oxiward-processor",instance="p2"}', values: 1x9 0 1x49}
      - {series: 'oxiward_gateway_processor_up{processor="p2"}', values: 1x9 0 1x49}
      - {series: oxiward_database_up, values: 1x9 0 1x49}
      - {series: oxiward_edge_link_up, values: 1x8 0 0 1x49}
      - {series: oxiward_gateway_subscribers, values: 2x60}
      - {series: oxiward_exporter_server_up, values: 1x60}
      - &streaming {series: 'oxiward_ingest_calls{purpose="live"}', values: 8x60}
      - {series: 'oxiward_alarms_active{kind="bed_offline"}', values: 2x60}
      - {series: 'oxiward_alarm_latency_seconds_bucket{le="0.05"}', values: 0+10x60}
      - {series: 'oxiward_alarm_latency_seconds_bucket{le="+Inf"}', values: 0+10x60}
      - {series: 'oxiward_store_dropped_total{reason="queue_full"}', values: 0+1x60}
      - {series: 'oxiward_exporter_dropped_total{type="alarm",reason="simulated"}', values: 0+1x60}
      - {series: 'oxiward_edge_lost_seconds_total{reason="killed"}', values: 0x4 0.4x55}
      - {series: oxiward_edge_backlog_seconds, values: 10x60}
      - {series: oxiward_certificate_expiry_timestamp_seconds, values: 2678400x60}
    promql_expr_test:
      - expr: count by (alertname) (max_over_time(ALERTS{alertstate="firing"}[1h]))
        eval_time: 1h
        exp_samples: []

  - name: nothing is scraped at all
    interval: 1m
    input_series: []
    promql_expr_test:
      - expr: &firing count by (alertname) (ALERTS{alertstate="firing"})
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="OxiwardNoProcessor"}', value: 1}
          - {labels: '{alertname="OxiwardNoGateway"}', value: 1}

  - name: an empty ward needs no station
    interval: 1m
    input_series:
      - *processor
      - *gateway
      - {series: oxiward_gateway_subscribers, values: 0x60}
      - {series: 'oxiward_ingest_calls{purpose="live"}', values: 0x60}
    promql_expr_test:
      - {expr: *firing, eval_time: 10m, exp_samples: []}

  - name: one of two processors is lost
    interval: 1m
    input_series:
      - *processor
      - *gateway
      - {series: 'up{job="oxiward-processor",instance="p2"}', values: 1 0x9}
      - {series: 'oxiward_gateway_processor_up{processor="p2"}', values: 1 0x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 2m
        exp_samples:
          - {labels: '{alertname="OxiwardProgramDown"}', value: 1}
          - {labels: '{alertname="OxiwardGatewayLostProcessor"}', value: 1}

  - name: the last station closes
    interval: 1m
    input_series:
      - *processor
      - *gateway
      - *streaming
      - {series: oxiward_gateway_subscribers, values: 1 0x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="OxiwardNobodyWatching"}', value: 1}

  - name: an exporter is not a station
    interval: 1m
    input_series:
      - *processor
      - *gateway
      - *streaming
      - {series: oxiward_gateway_subscribers, values: 2 1x9}
      - {series: oxiward_exporter_server_up, values: 1x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="OxiwardNobodyWatching"}', value: 1}

  - name: a processor is overloaded
    interval: 1m
    input_series:
      - *processor
      - *gateway
      - {series: 'oxiward_alarm_latency_seconds_bucket{le="0.05"}', values: 0+9x9}
      - {series: 'oxiward_alarm_latency_seconds_bucket{le="0.1"}', values: 0+10x9}
      - {series: 'oxiward_alarm_latency_seconds_bucket{le="+Inf"}', values: 0+10x9}
      - {series: oxiward_subscribers_dropped_total, values: 0 1x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 8m
        exp_samples:
          - {labels: '{alertname="OxiwardAlarmsSlow"}', value: 1}
          - {labels: '{alertname="OxiwardSubscribersDropped"}', value: 1}

  - name: a station falls behind
    interval: 1m
    input_series:
      - *processor
      - *gateway
      - {series: oxiward_gateway_subscribers_dropped_total, values: 0 1x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="OxiwardSubscribersDropped"}', value: 1}

  - name: the clock is set back
    interval: 1m
    input_series:
      - *processor
      - *gateway
      - {series: oxiward_clock_skew_seconds, values: 0 -3600x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="OxiwardClockSkewed"}', value: 1}

  - name: certificates have 29 days left
    interval: 1m
    input_series:
      - *processor
      - *gateway
      - {series: oxiward_certificate_expiry_timestamp_seconds, values: 2505600x9}
      - {series: oxiward_gateway_https_certificate_expiry_timestamp_seconds, values: 2505600x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 1m
        exp_samples:
          - {labels: '{alertname="OxiwardCertificateExpiring"}', value: 1}
          - {labels: '{alertname="OxiwardHttpsCertificateExpiring"}', value: 1}

  - name: the database is away until the journal overflows
    interval: 1m
    input_series:
      - *processor
      - *gateway
      - {series: oxiward_database_up, values: 1 0x9}
      - {series: oxiward_store_lag_seconds, values: 0+60x9}
      - {series: 'oxiward_store_dropped_total{reason="journal_full"}', values: 0x4 7x4}
    promql_expr_test:
      - expr: *firing
        eval_time: 6m
        exp_samples:
          - {labels: '{alertname="OxiwardDatabaseAway"}', value: 1}
          - {labels: '{alertname="OxiwardStoreLagging"}', value: 1}
          - {labels: '{alertname="OxiwardRecordsLost"}', value: 1}

  - name: the hospital's receiver rejects an alarm
    interval: 1m
    input_series:
      - *processor
      - *gateway
      - {series: oxiward_exporter_fault, values: 0 1x9}
      - {series: 'oxiward_exporter_dropped_total{type="alarm",reason="rejected"}', values: 0 0 1x7}
    promql_expr_test:
      - expr: *firing
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="OxiwardExportFailing"}', value: 1}
          - {labels: '{alertname="OxiwardExportLostAlarm"}', value: 1}

  - name: a switch fails and so does a buzzer
    interval: 1m
    input_series:
      - *processor
      - *gateway
      - {series: 'oxiward_alarms_active{kind="bed_offline",instance="p1"}', values: 0 2x9}
      - {series: 'oxiward_alarms_active{kind="bed_offline",instance="p2"}', values: 0 1x9}
      - {series: oxiward_edge_link_up, values: 1 0x9}
      - {series: oxiward_edge_alarm_command_failures_total, values: 0 1x9}
    promql_expr_test:
      - expr: *firing
        eval_time: 3m
        exp_samples:
          - {labels: '{alertname="OxiwardBedsOffline"}', value: 1}
          - {labels: '{alertname="OxiwardEdgeCutOff"}', value: 1}
          - {labels: '{alertname="OxiwardEdgeAlarmCommandFailing"}', value: 1}

  - name: an edge's card fills
    interval: 1m
    input_series:
      - *processor
      - *gateway
      - {series: oxiward_edge_spool_writable, values: 0x40}
      - {series: oxiward_edge_backlog_seconds, values: 3600+1x40}
      - {series: 'oxiward_edge_lost_seconds_total{reason="disk_full"}', values: 0+59x40}
    promql_expr_test:
      - expr: *firing
        eval_time: 35m
        exp_samples:
          - {labels: '{alertname="OxiwardEdgeBacklog"}', value: 1}
          - {labels: '{alertname="OxiwardEdgeSpoolUnwritable"}', value: 1}
          - {labels: '{alertname="OxiwardEdgeLosingSignal"}', value: 1}
