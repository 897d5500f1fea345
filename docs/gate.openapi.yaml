openapi: 3.0.3
info:
  title: Pregresso gate
  version: 1.1.0
  x-summary: Says whether health documents from before 19 May 2020 may be loaded into the FSE.
  x-api-id: d98c7880-1ccc-4f72-ae6c-0a6bb6c14c52
  description: |
    Callers authenticate by mutual TLS, with a certificate from an authority that the deployer trusts.
    Load a document only on status 200 with the verdict `allowed`.

    Before publishing this description, a deployer replaces the server, the contact and the terms of service.
  termsOfService: https://gate.example/terms
  contact:
    name: The deployer
    url: https://gate.example/contact
  license:
    name: EUPL-1.2
servers:
  - url: https://gate.example
    description: The address at which the deployer serves the gate.
tags:
  - name: gate
    description: Verdicts on documents, and the state of the service.
paths:
  /v1/checks:
    post:
      operationId: checkDocuments
      tags: [gate]
      summary: Judge up to 1,000 documents
      description: |
        Stores nothing, so it can be repeated freely. It is a POST so that no identifier appears in a URL.
        The body is at most 1 MiB of UTF-8. Either every document gets a result, or none does.
      requestBody:
        required: true
        content:
          application/json:
            schema: { $ref: "#/components/schemas/Batch" }
            example:
              documents:
                - patient_id: TSTAAA70A01Y001M
                  created_at: "2019-03-01T10:00:00+01:00"
                  service_start: null
                  service_end: null
                  type_code: 11502-2
                  prior_consent: false
                - patient_id: TSTAAA70A01Y004V
                  created_at: "2020-05-18"
      responses:
        "200":
          description: One result for each document, in the same order.
          headers: &quota
            Cache-Control: { $ref: "#/components/headers/CacheControl" }
            X-RateLimit-Limit: { $ref: "#/components/headers/RateLimitLimit" }
            X-RateLimit-Remaining: { $ref: "#/components/headers/RateLimitRemaining" }
            X-RateLimit-Reset: { $ref: "#/components/headers/RateLimitReset" }
          content:
            application/json:
              schema: { $ref: "#/components/schemas/Results" }
              example:
                results:
                  - { verdict: blocked, reason: opposition }
                  - { verdict: allowed, reason: no_opposition }
        "400":
          description: The body is not JSON, or a member is unknown, repeated or of the wrong type.
          content: &problem
            application/problem+json:
              schema: { $ref: "#/components/schemas/Problem" }
        "413":
          description: The body is larger than 1 MiB, or holds more than 1,000 documents.
          content: *problem
        "415":
          description: The body is not `application/json`, or is compressed.
          content: *problem
        "422":
          description: An identifier or a time is missing, or a time or an old document's identifier cannot be read. `errors` names each one.
          content: *problem
        "429": { $ref: "#/components/responses/TooManyRequests" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Other" }
  /status:
    get:
      operationId: status
      tags: [gate]
      summary: Say whether the gate can give verdicts
      description: Reads the consent register as a check would. It does not call the document registry.
      responses:
        "200":
          description: The gate can give verdicts.
          headers: *quota
          content: *problem
        "429": { $ref: "#/components/responses/TooManyRequests" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Other" }
components:
  headers:
    CacheControl:
      description: Always `no-store`, because a verdict is personal data and can change.
      required: true
      schema: { type: string, enum: [no-store] }
    RateLimitLimit:
      description: The requests that one caller may send to one instance in a minute.
      required: true
      schema: &count { type: integer, format: int32, minimum: 0, maximum: 2147483647 }
    RateLimitRemaining:
      description: The requests left in this minute.
      required: true
      schema: *count
    RateLimitReset:
      description: The seconds until the count starts afresh.
      required: true
      schema: &seconds { type: integer, format: int32, minimum: 1, maximum: 60 }
    RetryAfter:
      description: The seconds to wait.
      required: true
      schema: *seconds
  responses:
    TooManyRequests:
      description: The caller has used up its quota.
      headers: &wait
        Retry-After: { $ref: "#/components/headers/RetryAfter" }
      content: *problem
    Unavailable:
      description: The consent register cannot be read, or the gate is busy.
      headers: *wait
      content: *problem
    Other:
      description: Any other error.
      content: *problem
  schemas:
    Batch:
      type: object
      additionalProperties: false
      required: [documents]
      properties:
        documents:
          type: array
          minItems: 0
          maxItems: 1000
          items: { $ref: "#/components/schemas/Document" }
    Document:
      type: object
      additionalProperties: false
      required: [patient_id, created_at]
      properties:
        patient_id:
          description: |
            A fiscal code, final or provisional, or an STP code. Case, spaces, dashes and dots do not matter.
            A document that is new or otherwise exempt may have an identifier of any kind.
          type: string
          maxLength: 200
        created_at:
          description: When the document was made. Every time is RFC 3339 with its offset, or a date, which is a day in Rome.
          type: string
          pattern: &time '^\d{4}-\d\d-\d\d([Tt]\d\d:\d\d:\d\d(\.\d+)?([Zz]|[+-]\d\d:\d\d))?$'
        service_start:
          description: When the clinical event began. It counts only if there is no `service_end`.
          type: string
          nullable: true
          pattern: *time
        service_end:
          description: When the clinical event ended.
          type: string
          nullable: true
          pattern: *time
        type_code:
          description: The document's LOINC code. Without one it is not taken for a prescription.
          type: string
          nullable: true
        prior_consent:
          description: The caller declares that the document is already in a regional FSE under a specific consent.
          type: boolean
          nullable: true
        care_regimes:
          description: The values of `urn:ita:2022:administrativeRequest`. A deployer can exempt a document that has only `NOSSN`.
          type: array
          nullable: true
          items: { type: string }
    Results:
      type: object
      required: [results]
      properties:
        results:
          type: array
          minItems: 0
          maxItems: 1000
          items: { $ref: "#/components/schemas/Result" }
    Result:
      type: object
      required: [verdict, reason]
      properties:
        verdict:
          description: "`pending` means: do not load it, and ask again later."
          type: string
          enum: [allowed, pending, blocked]
        reason:
          description: "`not_final` goes with `pending`, `opposition` with `blocked`, and the others with `allowed`."
          type: string
          enum: [not_old, prescription, prior_consent, private_care, no_opposition, not_final, opposition]
    Problem:
      description: By RFC 9457. It never quotes the request.
      type: object
      required: [title, status, detail]
      properties:
        title: { type: string }
        status: { type: integer, format: int32, minimum: 200, maximum: 599 }
        detail: { type: string }
        errors:
          type: array
          minItems: 1
          maxItems: 4000
          items:
            type: object
            required: [pointer, detail]
            properties:
              pointer:
                description: A JSON Pointer (RFC 6901) to the faulty value, or to the object that holds it.
                type: string
              detail: { type: string }
