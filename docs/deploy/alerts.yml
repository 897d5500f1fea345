# Prometheus alert rules. They expect the scrape jobs pregresso-portal and pregresso-worker, and
# pregresso-gate if there is a gate. Each rule has a case in alerts_test.yml.
groups:
  - name: pregresso
    rules:
      - alert: PregressoInstanceDown
        expr: up{job=~"pregresso-.+"} == 0
        for: 2m
        labels: {severity: warning}
        annotations: {summary: "{{ $labels.job }} at {{ $labels.instance }} does not answer."}

      - alert: PregressoServiceDown
        expr: absent(up{job="pregresso-portal"} == 1) or absent(up{job="pregresso-worker"} == 1)
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "No portal, or no worker, is running. If people lose time, extend the period."}

      - alert: PregressoDatabaseDown
        expr: pregresso_database_up == 0
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.job }} at {{ $labels.instance }} cannot read the database. Its log says why."}

      - alert: PregressoNobodyCanDecide
        expr: min(pregresso_heartbeat_age_seconds{program="portal"}) > 60
        for: 1m
        labels: {severity: critical}
        annotations: {summary: "No portal has been able to record a decision for {{ $value | humanizeDuration }}. Read their logs."}

      - alert: PregressoRequestsFail
        expr: |
          sum by (job) (rate(pregresso_http_requests_total{status=~"5.."}[5m]))
            / sum by (job) (rate(pregresso_http_requests_total[5m])) > 0.01
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.job }} fails {{ $value | humanizePercentage }} of its requests."}

      # On its own, because a registry's traffic would drown these in the rule above.
      - alert: PregressoConsentQueriesFail
        expr: |
          sum(rate(pregresso_http_requests_total{route="POST /consent", status=~"5.."}[5m]))
            / sum(rate(pregresso_http_requests_total{route="POST /consent"}[5m])) > 0.01
        for: 5m
        labels: {severity: critical}
        annotations: {summary: "The gate cannot answer {{ $value | humanizePercentage }} of the regions' consent queries. Read its log."}

      - alert: PregressoPeopleTurnedAway
        expr: sum by (job) (rate(pregresso_http_requests_shed_total[2m])) > 0
        for: 3m
        labels: {severity: critical}
        annotations: {summary: "{{ $labels.job }} is full. Add instances, unless the database is what is slow."}

      - alert: PregressoPagesSlow
        expr: histogram_quantile(0.99, sum by (le) (rate(pregresso_http_request_duration_seconds_bucket{job="pregresso-portal"}[5m]))) > 1
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "One request in a hundred takes over a second."}

      - alert: PregressoSignInsFail
        expr: |
          sum by (via) (rate(pregresso_transactions_total{kind="sign_in", outcome!="ok"}[15m]))
            / sum by (via) (rate(pregresso_transactions_total{kind="sign_in"}[15m])) > 0.5
          and sum by (via) (increase(pregresso_transactions_total{kind="sign_in"}[15m])) > 100
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Most sign-ins by {{ $labels.via }} fail: a stale registry, a provider's outage, or someone guessing."}

      - alert: PregressoSealOverdue
        expr: max(pregresso_seals_due) > 0
        for: 15m
        labels: {severity: critical}
        annotations: {summary: "A window has ended and is not sealed. `worker status` says why."}

      - alert: PregressoDeadlineWithoutWorker
        expr: max(pregresso_seals_due) > 0 unless min(pregresso_heartbeat_age_seconds{program="worker"}) < 300
        for: 2m
        labels: {severity: critical}
        annotations: {summary: "A window has ended, and no worker is running to seal it."}

      - alert: PregressoPeriodHeld
        expr: max(pregresso_periods_held) > 0
        labels: {severity: critical}
        annotations: {summary: "A period's seal is held. `portal period list` says why; then extend or release it."}

      - alert: PregressoRegionHasNoURL
        expr: max by (region) (pregresso_region_has_url) == 0
        for: 10m
        labels: {severity: warning}
        annotations: {summary: "Region {{ $labels.region }} cannot be notified. Give its URL with `worker import regions`."}

      - alert: PregressoRegionStalled
        expr: |
          max by (region) (pregresso_outbox_messages{state="waiting"}) > 0
          unless max by (region) (delta(pregresso_outbox_messages{state="acknowledged"}[10m])) > 0
        for: 15m
        labels: {severity: warning}
        annotations: {summary: "Region {{ $labels.region }} acknowledges nothing. `worker status` gives its last error."}

      - alert: PregressoMessagesParked
        expr: max by (region) (pregresso_outbox_messages{state="parked"}) > 0
        labels: {severity: warning}
        annotations: {summary: "Region {{ $labels.region }} refused {{ $value }} messages for good. They wait for `worker retry`."}

      - alert: PregressoRecordsUnreadable
        expr: max(pregresso_people_unreadable) > 0
        labels: {severity: critical}
        annotations: {summary: "Seals pass over {{ $value }} people, whose records cannot be read. `portal people pending` says who they are."}

      - alert: PregressoBlockListLate
        expr: max(pregresso_seals_unpublished) > 0
        for: 6h
        labels: {severity: critical}
        annotations: {summary: "A seal has been waiting six hours for its block list."}

      - alert: PregressoJobFails
        # A failure before the first scrape shows no increase, and a rare job has no second one for hours.
        expr: |
          (increase(pregresso_job_failures_total[15m]) > 0 unless changes(pregresso_job_last_success_timestamp_seconds[15m]) > 0)
          or (pregresso_job_failures_total > 0 and pregresso_job_last_success_timestamp_seconds == 0)
        for: 5m
        labels: {severity: warning}
        annotations: {summary: "The worker's job {{ $labels.job_name }} fails."}

      - alert: PregressoCertificateExpires
        expr: pregresso_certificate_expiry_timestamp_seconds - time() < 21 * 86400
        labels: {severity: warning}
        annotations: {summary: "The certificate of {{ $labels.setting }} expires in {{ $value | humanizeDuration }}."}

      - alert: PregressoProviderCertificateExpires
        expr: min by (method, provider) (pregresso_provider_certificate_expiry_timestamp_seconds) - time() < 21 * 86400
        labels: {severity: warning}
        annotations: {summary: "The latest certificate of {{ $labels.provider }} expires in {{ $value | humanizeDuration }}. Check that your copy of the metadata is current."}

      # It fires for a day. The second line is for a portal that met one before its first scrape.
      - alert: PregressoReceiptLost
        expr: |
          sum(increase(pregresso_receipts_lost_total[1d]) > 0
            or (pregresso_receipts_lost_total > 0 unless pregresso_receipts_lost_total offset 1d))
        labels: {severity: critical}
        annotations: {summary: "Someone holds a signed receipt whose decision is not in the register. See receipts.md; the remedy is `portal window grant`."}
