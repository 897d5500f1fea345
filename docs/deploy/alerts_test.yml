# Run with: promtool test rules alerts_test.yml
# A case gives a sample a minute ("0x9 1x20" is ten zeros, then ones), a time at which the alert must
# be quiet and one at which it must fire. For a new rule, copy a case.
rule_files: [alerts.yml]
tests:
  - name: one of two portals is gone
    interval: 1m
    input_series:
      - {series: 'up{job="pregresso-portal", instance="a"}', values: 1x30}
      - {series: 'up{job="pregresso-portal", instance="b"}', values: 1x9 0x20}
    alert_rule_test: [{alertname: PregressoInstanceDown, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoInstanceDown", alertstate="firing"})', eval_time: 15m, exp_samples: [{value: 1}]}

  - name: the only worker is gone
    interval: 1m
    input_series:
      - {series: 'up{job="pregresso-portal"}', values: 1x30}
      - {series: 'up{job="pregresso-worker"}', values: 1x9 0x20}
    alert_rule_test: [{alertname: PregressoServiceDown, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoServiceDown", alertstate="firing"})', eval_time: 15m, exp_samples: [{value: 1}]}

  - name: a gate with no traffic is locked out
    interval: 1m
    input_series:
      - {series: 'pregresso_database_up{job="pregresso-worker"}', values: 1x30}
      - {series: 'pregresso_database_up{job="pregresso-gate"}', values: 1x9 0x20}
    alert_rule_test: [{alertname: PregressoDatabaseDown, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoDatabaseDown", alertstate="firing"})', eval_time: 15m, exp_samples: [{value: 1}]}

  - name: the portals answer scrapes and cannot record
    interval: 1m
    input_series:
      - {series: 'pregresso_heartbeat_age_seconds{program="portal"}', values: 1x9 60+60x20}
    alert_rule_test: [{alertname: PregressoNobodyCanDecide, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoNobodyCanDecide", alertstate="firing"})', eval_time: 15m, exp_samples: [{value: 1}]}

  - name: one request in ten fails
    interval: 1m
    input_series:
      - {series: 'pregresso_http_requests_total{job="pregresso-portal", status="200"}', values: 0+900x30}
      - {series: 'pregresso_http_requests_total{job="pregresso-portal", status="503"}', values: 0x9 100+100x20}
    alert_rule_test: [{alertname: PregressoRequestsFail, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoRequestsFail", alertstate="firing"})', eval_time: 20m, exp_samples: [{value: 1}]}

  - name: consent queries fail among many documents that pass
    interval: 1m
    input_series:
      - {series: 'pregresso_http_requests_total{job="pregresso-gate", route="POST /xds/iti42", status="200"}', values: 0+9000x30}
      - {series: 'pregresso_http_requests_total{job="pregresso-gate", route="POST /consent", status="503"}', values: 0x9 10+10x20}
    alert_rule_test: [{alertname: PregressoConsentQueriesFail, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoConsentQueriesFail", alertstate="firing"})', eval_time: 20m, exp_samples: [{value: 1}]}

  - name: a portal is full
    interval: 1m
    input_series:
      - {series: 'pregresso_http_requests_shed_total{job="pregresso-portal"}', values: 0x9 10+10x20}
    alert_rule_test: [{alertname: PregressoPeopleTurnedAway, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoPeopleTurnedAway", alertstate="firing"})', eval_time: 20m, exp_samples: [{value: 1}]}

  - name: half the pages take seconds
    interval: 1m
    input_series:
      - {series: 'pregresso_http_request_duration_seconds_bucket{job="pregresso-portal", le="1"}', values: 0+100x30}
      - {series: 'pregresso_http_request_duration_seconds_bucket{job="pregresso-portal", le="5"}', values: 0+100x9 1100+200x20}
      - {series: 'pregresso_http_request_duration_seconds_bucket{job="pregresso-portal", le="+Inf"}', values: 0+100x9 1100+200x20}
    alert_rule_test: [{alertname: PregressoPagesSlow, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoPagesSlow", alertstate="firing"})', eval_time: 25m, exp_samples: [{value: 1}]}

  - name: most cards are refused
    interval: 1m
    input_series:
      - {series: 'pregresso_transactions_total{kind="sign_in", via="card", outcome="ok"}', values: 0+10x30}
      - {series: 'pregresso_transactions_total{kind="sign_in", via="card", outcome="no_match"}', values: 0x9 200+200x20}
    alert_rule_test: [{alertname: PregressoSignInsFail, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoSignInsFail", alertstate="firing"})', eval_time: 25m, exp_samples: [{value: 1}]}

  - name: a seal takes a quarter of an hour
    interval: 1m
    input_series:
      - {series: 'pregresso_seals_due{job="pregresso-worker"}', values: 1x30}
    alert_rule_test: [{alertname: PregressoSealOverdue, eval_time: 10m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoSealOverdue", alertstate="firing"})', eval_time: 20m, exp_samples: [{value: 1}]}

  - name: the worker stops with a seal due
    interval: 1m
    input_series:
      - {series: 'pregresso_seals_due{job="pregresso-portal"}', values: 1x30}
      - {series: 'pregresso_heartbeat_age_seconds{job="pregresso-portal", program="worker"}', values: 1x9 60+60x20}
    alert_rule_test: [{alertname: PregressoDeadlineWithoutWorker, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoDeadlineWithoutWorker", alertstate="firing"})', eval_time: 20m, exp_samples: [{value: 1}]}

  - name: a deadline passes and no worker ever ran
    interval: 1m
    input_series:
      - {series: 'pregresso_seals_due{job="pregresso-portal"}', values: 0x9 1x20}
    alert_rule_test: [{alertname: PregressoDeadlineWithoutWorker, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoDeadlineWithoutWorker", alertstate="firing"})', eval_time: 15m, exp_samples: [{value: 1}]}

  - name: an outage holds a period
    interval: 1m
    input_series:
      - {series: 'pregresso_periods_held{job="pregresso-worker"}', values: 0x9 1x20}
    alert_rule_test: [{alertname: PregressoPeriodHeld, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoPeriodHeld", alertstate="firing"})', eval_time: 11m, exp_samples: [{value: 1}]}

  - name: an import leaves a region without its URL
    interval: 1m
    input_series:
      - {series: 'pregresso_region_has_url{region="030"}', values: 1x30}
      - {series: 'pregresso_region_has_url{region="120"}', values: 1x9 0x20}
    alert_rule_test: [{alertname: PregressoRegionHasNoURL, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoRegionHasNoURL", alertstate="firing"})', eval_time: 25m, exp_samples: [{value: 1}]}

  - name: a region stops acknowledging
    interval: 1m
    input_series:
      - {series: 'pregresso_outbox_messages{region="030", state="waiting"}', values: 500x50}
      - {series: 'pregresso_outbox_messages{region="030", state="acknowledged"}', values: 0+10x19 200x30}
    alert_rule_test: [{alertname: PregressoRegionStalled, eval_time: 20m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoRegionStalled", alertstate="firing"})', eval_time: 50m, exp_samples: [{value: 1}]}

  - name: a region refuses a message for good
    interval: 1m
    input_series:
      - {series: 'pregresso_outbox_messages{region="030", state="parked"}', values: 0x9 1x20}
    alert_rule_test: [{alertname: PregressoMessagesParked, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoMessagesParked", alertstate="firing"})', eval_time: 11m, exp_samples: [{value: 1}]}

  - name: a seal waits all night
    interval: 1m
    input_series:
      - {series: 'pregresso_seals_unpublished', values: 1x400}
    alert_rule_test: [{alertname: PregressoBlockListLate, eval_time: 300m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoBlockListLate", alertstate="firing"})', eval_time: 370m, exp_samples: [{value: 1}]}

  - name: a seal passes over someone
    interval: 1m
    input_series:
      - {series: pregresso_people_unreadable, values: 0x5 1x5}
    alert_rule_test: [{alertname: PregressoRecordsUnreadable, eval_time: 4m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoRecordsUnreadable", alertstate="firing"})', eval_time: 8m, exp_samples: [{value: 1}]}

  - name: a job fails once, before the first scrape
    interval: 1m
    input_series:
      - {series: 'pregresso_job_failures_total{job_name="retention"}', values: 1x30}
      - {series: 'pregresso_job_last_success_timestamp_seconds{job_name="retention"}', values: 0x30}
    alert_rule_test: [{alertname: PregressoJobFails, eval_time: 2m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoJobFails", alertstate="firing"})', eval_time: 10m, exp_samples: [{value: 1}]}

  - name: a job that used to work keeps failing
    interval: 1m
    input_series:
      - {series: 'pregresso_job_failures_total{job_name="seal"}', values: 0+1x40}
      - {series: 'pregresso_job_last_success_timestamp_seconds{job_name="seal"}', values: 60+60x9 600x30}
    alert_rule_test: [{alertname: PregressoJobFails, eval_time: 15m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoJobFails", alertstate="firing"})', eval_time: 35m, exp_samples: [{value: 1}]}

  - name: a certificate has three weeks left
    interval: 1m
    input_series:
      - {series: 'pregresso_certificate_expiry_timestamp_seconds{setting="PREGRESSO_TLS_CERT"}', values: 1815000x30}
    alert_rule_test: [{alertname: PregressoCertificateExpires, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoCertificateExpires", alertstate="firing"})', eval_time: 15m, exp_samples: [{value: 1}]}

  - name: a provider's latest certificate has three weeks left
    interval: 1m
    input_series:
      - {series: 'pregresso_provider_certificate_expiry_timestamp_seconds{instance="a", method="spid", provider="https://idp.example"}', values: 1815000x30}
      - {series: 'pregresso_provider_certificate_expiry_timestamp_seconds{instance="b", method="spid", provider="https://idp.example"}', values: 1815000x30}
    alert_rule_test: [{alertname: PregressoProviderCertificateExpires, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoProviderCertificateExpires", alertstate="firing"})', eval_time: 15m, exp_samples: [{value: 1}]}

  - name: a signed receipt is not in the register, and that portal restarts
    interval: 1m
    input_series:
      - {series: pregresso_receipts_lost_total, values: 0x9 1x4 0x20}
    alert_rule_test: [{alertname: PregressoReceiptLost, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoReceiptLost", alertstate="firing"})', eval_time: 30m, exp_samples: [{value: 1}]}

  - name: a new portal meets such a receipt before its first scrape
    interval: 1m
    input_series:
      - {series: pregresso_receipts_lost_total, values: _x10 1x20}
    alert_rule_test: [{alertname: PregressoReceiptLost, eval_time: 9m, exp_alerts: []}]
    promql_expr_test:
      - {expr: 'count(ALERTS{alertname="PregressoReceiptLost", alertstate="firing"})', eval_time: 15m, exp_samples: [{value: 1}]}
