openapi: 3.0.3
info:
  title: Pregresso's live registry of people
  version: 1.0.0
  x-summary: Says who has health cover and in which region, and checks the details with which they sign in.
  x-api-id: 6f0b3c52-8d0e-4b57-9a41-2c7e5d19f3a8
  description: |
    What Pregresso asks of the service at PREGRESSO_REGISTRY_URL. The transport is TLS 1.2 or later, and the
    service must demand a client certificate. Neither operation changes anything, so either may be repeated.

    Only a 200 of at most 4 MiB that keeps this contract counts as an answer. Anything else, a redirect
    included, means that the registry is unavailable. Fields that are not listed here are ignored.

    Before publishing this description, a deployer replaces the server, the contact and the terms of service.
  termsOfService: https://registry.example/terms
  contact:
    name: The deployer
    url: https://registry.example/contact
  license:
    name: EUPL-1.2
servers:
  - url: https://registry.example/pregresso
    description: The address in PREGRESSO_REGISTRY_URL.
tags:
  - name: registry
    description: People, and the state of the service.
paths:
  /v1/lookups:
    post:
      operationId: lookUp
      tags: [registry]
      summary: Say who has health cover, and in which region
      description: It is a POST so that no identifier appears in a URL.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [ids]
              properties:
                ids:
                  type: array
                  minItems: 1
                  maxItems: 1000
                  uniqueItems: true
                  items: { $ref: "#/components/schemas/Code" }
      responses:
        "200":
          description: One result for each code, in the order asked. A service that cannot tell for one code must fail the whole request.
          headers: &quota
            Cache-Control: { $ref: "#/components/headers/CacheControl" }
            X-RateLimit-Limit: { $ref: "#/components/headers/RateLimitLimit" }
            X-RateLimit-Remaining: { $ref: "#/components/headers/RateLimitRemaining" }
            X-RateLimit-Reset: { $ref: "#/components/headers/RateLimitReset" }
          content:
            application/json:
              schema:
                type: object
                required: [results]
                properties:
                  results:
                    type: array
                    minItems: 1
                    maxItems: 1000
                    items:
                      oneOf:
                        - type: object
                          required: [id, status, person]
                          properties:
                            id: { $ref: "#/components/schemas/Code" }
                            status: { type: string, enum: [found] }
                            person: { $ref: "#/components/schemas/Person" }
                        - type: object
                          required: [id, status]
                          not: { required: [person] }
                          properties:
                            id: { $ref: "#/components/schemas/Code" }
                            status: { type: string, enum: [unknown] }
        "429": { $ref: "#/components/responses/Unavailable" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Other" }
  /v1/matches:
    post:
      operationId: match
      tags: [registry]
      summary: Check the details with which a person signs in
      description: A card or STP code whose date has passed still matches, and so does a person without cover.
      requestBody:
        required: true
        content:
          application/json:
            schema:
              oneOf:
                - type: object
                  required: [id, card_number, card_expiry]
                  properties:
                    id: { $ref: "#/components/schemas/Code" }
                    card_number: { type: string, pattern: "^80380[0-9]{15}$" }
                    card_expiry: { type: string, format: date }
                - type: object
                  required: [id, stp_region, stp_issued]
                  properties:
                    id: { $ref: "#/components/schemas/Code" }
                    stp_region: { $ref: "#/components/schemas/Region" }
                    stp_issued: { type: string, format: date }
      responses:
        "200":
          description: Wrong details and an unknown code both give no_match. The id is the one asked.
          headers: *quota
          content:
            application/json:
              schema:
                oneOf:
                  - type: object
                    required: [id, status, person]
                    properties:
                      id: { $ref: "#/components/schemas/Code" }
                      status: { type: string, enum: [match] }
                      person: { $ref: "#/components/schemas/Person" }
                  - type: object
                    required: [id, status]
                    not: { required: [person] }
                    properties:
                      id: { $ref: "#/components/schemas/Code" }
                      status: { type: string, enum: [no_match] }
        "429": { $ref: "#/components/responses/Unavailable" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Other" }
  /status:
    get:
      operationId: status
      tags: [registry]
      summary: Say whether the service can answer
      description: For the deployer's monitoring. Pregresso does not call it.
      responses:
        "200":
          description: The service can answer.
          headers: *quota
          content: &problem
            application/problem+json:
              schema: { $ref: "#/components/schemas/Problem" }
        "429": { $ref: "#/components/responses/Unavailable" }
        "503": { $ref: "#/components/responses/Unavailable" }
        default: { $ref: "#/components/responses/Other" }
components:
  # Italy's API guidelines (ModI) ask for these headers. Pregresso does not read them.
  headers:
    CacheControl:
      description: Should be `no-store`, because the answers are personal data.
      schema: { type: string }
    RateLimitLimit:
      description: The requests that a caller may send before the count starts afresh.
      schema: &count { type: integer, format: int32, minimum: 0, maximum: 2147483647 }
    RateLimitRemaining:
      description: The requests left.
      schema: *count
    RateLimitReset:
      description: The seconds until the count starts afresh.
      schema: *count
    RetryAfter:
      description: The seconds to wait.
      schema: *count
  responses:
    Unavailable:
      description: No answer for now.
      headers:
        Retry-After: { $ref: "#/components/headers/RetryAfter" }
      content: *problem
    Other:
      description: Any other error.
      content: *problem
  schemas:
    Problem:
      description: By RFC 9457. Pregresso does not read it.
      type: object
      properties:
        title: { type: string }
        status: { type: integer, format: int32, minimum: 200, maximum: 599 }
        detail: { type: string }
    Code:
      description: A fiscal code, final or provisional, with a right check character, or an STP code.
      type: string
      pattern: "^([A-Z0-9]{16}|[0-9]{11})$"
    Region:
      description: A region or autonomous province, or 001 for SASN.
      type: string
      enum: ["001", "010", "020", "030", "041", "042", "050", "060", "070", "080", "090",
             "100", "110", "120", "130", "140", "150", "160", "170", "180", "190", "200"]
    Person:
      description: The code that was asked is either id or one of previous_ids.
      type: object
      required: [id, region, assisted]
      properties:
        id: { $ref: "#/components/schemas/Code" }
        previous_ids:
          description: Every code that the person had before. No code may belong to two people.
          type: array
          items: { $ref: "#/components/schemas/Code" }
        region: { $ref: "#/components/schemas/Region" }
        assisted:
          description: Whether the person has cover today. If not, region is the last one that assisted them.
          type: boolean
        birth_date: { type: string, format: date, nullable: true }
        reactivated_on: { type: string, format: date, nullable: true }
        died_on: { type: string, format: date, nullable: true }
