openapi: 3.0.3
info:
  title: Oxiward gateway
  version: "1"
  description: |
    The ward as JSON. The objects are the messages of proto/oxiward/v1, which has the full comments:

    - Field names are snake_case. Enums are lower case without their prefix, and "" if unspecified.
    - Times are RFC 3339, and UTC in responses. A duration is a number of seconds, named `*_s`.
    - 64-bit integers are strings.
    - Strings, lists, booleans and counts are always present. A withheld number, and an object or a
      time that does not apply, is absent.
    - Later releases add fields and enum values. Treat a status that you do not know as "no
      numbers", and show and sound an alarm kind that you do not know by its priority.
    - People's text is plain text, never markup.

    A request body needs `Content-Type: application/json`. Unknown fields and parameters are
    refused. `x-role` is the least role that an operation needs (viewer, nurse, admin). A bed outside
    the caller's units gives 403. docs/gateway.md lists the limits; docs/fhir.md describes /fhir.
security: [{cookie: []}, {token: []}]

paths:
  /api/v1/session:
    get:
      summary: Who am I? 401 means that a login is needed.
      x-role: viewer
      responses: {"200": {$ref: "#/components/responses/Session"}, default: {$ref: "#/components/responses/Error"}}
    post:
      summary: Log in, and get the session cookie. 401 is a wrong name or password, 429 too many tries.
      x-role: none
      security: []
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [name, password]
              properties: {name: {type: string}, password: {type: string}}
      responses: {"200": {$ref: "#/components/responses/Session"}, default: {$ref: "#/components/responses/Error"}}
    delete:
      summary: Log out. The session's live streams end.
      x-role: viewer
      responses: {"204": {description: Logged out.}, default: {$ref: "#/components/responses/Error"}}

  /api/v1/live:
    get:
      summary: The live stream, as a WebSocket.
      description: |
        Each text message is one LiveUpdate: first the whole current state, then changes, and
        something at least once a second. After 5 s of silence, blank every number and reconnect.
        The client sends nothing. The server closes with 4401 when the session has ended, 1013 when
        the client is too slow, and 1001 when it shuts down. A browser cannot see why a handshake
        failed: ask GET /api/v1/session.
      x-role: viewer
      parameters:
        - $ref: "#/components/parameters/units"
        - {name: pleth, in: query, description: Whether to send the pulse wave., schema: {type: boolean, default: false}}
      responses:
        "101":
          description: The stream.
          content: {application/json: {schema: {$ref: "#/components/schemas/LiveUpdate"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/v1/beds:
    get:
      summary: Every bed with its latest reading and its alarms, in order of id.
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/units"}]
      responses:
        "200":
          description: The ward.
          content:
            application/json:
              schema:
                type: object
                properties:
                  beds: {type: array, items: {$ref: "#/components/schemas/Bed"}}
                  system_alarms: {type: array, items: {$ref: "#/components/schemas/Alarm"}}
        default: {$ref: "#/components/responses/Error"}

  /api/v1/beds/{unit}/{bed}:
    parameters: &bed [{$ref: "#/components/parameters/unit"}, {$ref: "#/components/parameters/bed"}]
    get:
      summary: One bed.
      x-role: viewer
      responses: &bedResponses {"200": {$ref: "#/components/responses/Bed"}, default: {$ref: "#/components/responses/Error"}}

  /api/v1/beds/{unit}/{bed}/settings:
    parameters: *bed
    patch:
      summary: Change the settings that are given. A new profile first resets the rest to its defaults.
      x-role: nurse
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Settings"}}}
      responses: *bedResponses

  /api/v1/beds/{unit}/{bed}/admit:
    parameters: *bed
    post:
      summary: Start a patient's stay. 409 if the bed is occupied.
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [patient]
              properties:
                patient: {$ref: "#/components/schemas/Patient"}
                profile: {$ref: "#/components/schemas/Profile"}
      responses: *bedResponses

  /api/v1/beds/{unit}/{bed}/standby:
    parameters: *bed
    post:
      summary: Stop alarming for a time.
      x-role: nurse
      requestBody:
        required: true
        content:
          application/json:
            schema:
              type: object
              required: [duration_s]
              properties:
                duration_s: {type: number, minimum: 0, maximum: 43200, description: 0 resumes monitoring.}
      responses: *bedResponses

  /api/v1/beds/{unit}/{bed}/discharge:
    parameters: *bed
    post:
      summary: End the stay, clear its alarms and reset the settings. It takes no body.
      x-role: nurse
      responses: *bedResponses

  /api/v1/alarms/{id}/acknowledge:
    post:
      summary: Pause an alarm's sound at every station, or clear one that is latched. It takes no body.
      x-role: nurse
      parameters: [{name: id, in: path, required: true, description: Percent-encoded., schema: {type: string}}]
      responses:
        "200":
          description: The alarm as it now stands.
          content: {application/json: {schema: {$ref: "#/components/schemas/Alarm"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/v1/beds/{unit}/{bed}/trends:
    parameters: &bedPeriod
      - $ref: "#/components/parameters/unit"
      - $ref: "#/components/parameters/bed"
      - $ref: "#/components/parameters/stay_id"
      - $ref: "#/components/parameters/start"
      - $ref: "#/components/parameters/end"
      - $ref: "#/components/parameters/last_s"
    get:
      summary: Stored readings, oldest first; at most 20,000 points. A step with nothing stored has no point.
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/step_s"}]
      responses:
        "200":
          description: The trend.
          content:
            application/json:
              schema:
                type: object
                properties:
                  period: {$ref: "#/components/schemas/Period"}
                  points: {type: array, items: {$ref: "#/components/schemas/TrendPoint"}}
        default: {$ref: "#/components/responses/Error"}

  /api/v1/beds/{unit}/{bed}/trends.csv:
    parameters: *bedPeriod
    get:
      summary: The trend as a download; at most 400,000 rows.
      description: >
        The columns are time, bed, patient_id, patient_name, spo2, pulse_rate, perfusion_index,
        status, reason and source. Text that a spreadsheet would take for a formula starts with an apostrophe.
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/step_s"}]
      responses: &csvResponses
        "200": {description: UTF-8 CSV., content: {text/csv: {schema: {type: string}}}}
        default: {$ref: "#/components/responses/Error"}

  /api/v1/beds/{unit}/{bed}/summary:
    parameters: *bedPeriod
    get:
      summary: Time under 90 %, dips and extremes.
      x-role: viewer
      responses:
        "200":
          description: The summary.
          content: {application/json: {schema: {$ref: "#/components/schemas/Summary"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/v1/beds/{unit}/{bed}/waveform:
    parameters: *bedPeriod
    get:
      summary: Raw samples as unbroken runs, oldest first; at most 500,000 values.
      x-role: viewer
      responses:
        "200":
          description: The runs.
          content:
            application/json:
              schema:
                type: object
                properties: {runs: {type: array, items: {$ref: "#/components/schemas/Waveform"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/v1/beds/{unit}/{bed}/alarms:
    parameters: *bedPeriod
    get:
      summary: The latest event of each alarm that was on at any time in the period, newest onset first.
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/limit"}]
      responses: &alarmResponses
        "200":
          description: The alarms.
          content:
            application/json:
              schema:
                type: object
                properties: {alarms: {type: array, items: {$ref: "#/components/schemas/Alarm"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/v1/beds/{unit}/{bed}/alarms.csv:
    parameters: *bedPeriod
    get:
      summary: The alarm history as a download. Here `limit` is 10,000 unless given.
      description: >
        The columns are onset, time, bed, kind, state, priority, value, limit, message,
        acknowledged_by, acknowledged_at, source and from_backlog. `source` is that of the signal at
        the onset, which may be before the period. `from_backlog` is true for an alarm that was found
        afterwards and never sounded.
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/limit"}]
      responses: *csvResponses

  /api/v1/beds/{unit}/{bed}/audit:
    parameters: *bedPeriod
    get:
      summary: What people did to the bed, newest first.
      x-role: viewer
      parameters: [{$ref: "#/components/parameters/limit"}]
      responses: &auditResponses
        "200":
          description: The entries.
          content:
            application/json:
              schema:
                type: object
                properties: {entries: {type: array, items: {$ref: "#/components/schemas/AuditEntry"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/v1/beds/{unit}/{bed}/sensors:
    parameters: *bedPeriod
    get:
      summary: The sensor records that the period's readings came from.
      x-role: viewer
      responses:
        "200":
          description: Each record was in use from its start until the next one's.
          content:
            application/json:
              schema:
                type: object
                properties:
                  uses:
                    type: array
                    items:
                      type: object
                      properties:
                        start: {$ref: "#/components/schemas/Time"}
                        record: {$ref: "#/components/schemas/SensorRecord"}
                        source: {$ref: "#/components/schemas/Source"}
        default: {$ref: "#/components/responses/Error"}

  /api/v1/beds/{unit}/{bed}/stays:
    parameters: *bed
    get:
      summary: The bed's stays, newest first.
      x-role: viewer
      responses:
        "200":
          description: The stays.
          content:
            application/json:
              schema:
                type: object
                properties: {stays: {type: array, items: {$ref: "#/components/schemas/Stay"}}}
        default: {$ref: "#/components/responses/Error"}

  /api/v1/system/alarms:
    parameters: &systemPeriod
      - $ref: "#/components/parameters/start"
      - $ref: "#/components/parameters/end"
      - $ref: "#/components/parameters/last_s"
      - $ref: "#/components/parameters/limit"
    get:
      summary: The faults of the whole system that were on at any time in the period, newest onset first.
      x-role: viewer
      responses: *alarmResponses

  /api/v1/system/audit:
    parameters: *systemPeriod
    get:
      summary: What people did to the whole system, newest first.
      x-role: viewer
      responses: *auditResponses

  /api/v1/sensor-models:
    get:
      summary: The catalogue of sensor models.
      x-role: viewer
      responses:
        "200":
          description: The catalogue.
          content: {application/json: {schema: {$ref: "#/components/schemas/SensorCatalogue"}}}
        default: {$ref: "#/components/responses/Error"}
    post:
      summary: Add or replace catalogue entries. It needs an admin of all units.
      x-role: admin
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/SensorCatalogue"}}}
      responses: {"204": {description: Stored.}, default: {$ref: "#/components/responses/Error"}}

  /api/v1/openapi.yaml:
    get:
      summary: This description.
      x-role: none
      security: []
      responses: {"200": {description: OpenAPI 3.0.}}

components:
  securitySchemes:
    cookie: {type: apiKey, in: cookie, name: __Host-oxiward}
    token: {type: http, scheme: bearer, description: From `oxiward-gateway token issue`.}

  parameters:
    unit: {name: unit, in: path, required: true, description: The part of the bed's id before the slash., schema: {type: string}}
    bed: {name: bed, in: path, required: true, description: The part after it., schema: {type: string}}
    units: {name: units, in: query, description: Units joined by commas. Absent means all that the caller may see., schema: {type: string}}
    stay_id: {name: stay_id, in: query, description: Absent means the current stay. Nothing outside the stay is returned., schema: {type: string}}
    start: {name: start, in: query, description: Absent means the stay's start., schema: {$ref: "#/components/schemas/Time"}}
    end: {name: end, in: query, description: Exclusive. Absent means the stay's end., schema: {$ref: "#/components/schemas/Time"}}
    last_s: {name: last_s, in: query, description: "In place of `start`: this long before `end`, or before the bed's present.", schema: {type: number}}
    step_s: {name: step_s, in: query, description: The seconds in each point., schema: {type: integer, default: 1}}
    limit: {name: limit, in: query, schema: {type: integer, default: 200, maximum: 10000}}

  responses:
    Error:
      description: >
        400 bad input, 401 not logged in, 403 not allowed, 404 no such thing, 409 not in this state,
        413 too large, 429 too often, 503 the processor or the database is away, 504 it took too long.
      content:
        application/json:
          schema:
            type: object
            properties:
              error:
                type: object
                properties:
                  code: {type: string, example: invalid_argument}
                  message: {type: string, description: For people.}
    Bed:
      description: The bed as it now stands.
      content: {application/json: {schema: {$ref: "#/components/schemas/Bed"}}}
    Session:
      description: The caller. Under --insecure everyone is an admin of all units, with no login.
      content:
        application/json:
          schema:
            type: object
            properties:
              name: {type: string}
              role: {type: string, enum: [viewer, nurse, admin]}
              units: {type: array, items: {type: string}, description: Empty means all.}
              insecure: {type: boolean}

  schemas:
    Time: {type: string, format: date-time}
    Profile: {type: string, enum: [adult, paediatric, neonatal]}
    Source: {type: string, enum: ["", sensor, replay, simulator], description: Mark replay and simulator on screen.}
    Status: {type: string, enum: [ok, searching, probe_off, poor_signal, pulse_lost, sensor_fault, no_data, offline]}
    Reason:
      type: string
      enum: ["", weak_signal, no_pulse, no_light, too_much_light, not_blood, motion, low_perfusion,
             clipped, stuck, no_calibration, expired, wrong_rate, implausible_ratio]

    LiveUpdate:
      type: object
      description: Apply the fields in this order. A list that would be empty is present and empty.
      properties:
        time: {$ref: "#/components/schemas/Time"}
        beds:
          type: array
          description: New or changed. Their `alarms` are empty, and their readings come in `readings`.
          items: {$ref: "#/components/schemas/Bed"}
        readings:
          type: array
          items: {type: object, properties: {bed: {type: string}, reading: {$ref: "#/components/schemas/Reading"}}}
        alarms:
          type: array
          description: >
            Events in order; a later one replaces an earlier one of its id. In the snapshot, each
            alarm that is not cleared.
          items: {$ref: "#/components/schemas/Alarm"}
        pleth:
          type: array
          description: The next piece of each wave, at 62.5 Hz, in percent of DC, with systole upward.
          items: {type: object, properties: {bed: {type: string}, values: {type: array, items: {type: number}}}}
        moved_beds: {type: array, items: {type: string}, description: Always empty from a gateway.}
        snapshot_complete:
          type: boolean
          description: >
            Marks the snapshot's last message. An alarm that was not in the snapshot has been cleared,
            unless its bed was not in it either: a gateway that starts while a processor is away does
            not know that processor's beds.

    Reading:
      type: object
      properties:
        time:
          type: string
          format: date-time
          description: It labels the signal. Judge freshness by when the reading arrived.
        status: {$ref: "#/components/schemas/Status"}
        reason: {$ref: "#/components/schemas/Reason"}
        advice: {type: string, description: What is wrong and what to do. Absent without a reason.}
        spo2: {type: number}
        pulse_rate: {type: number}
        perfusion_index: {type: number}
        quality: {type: integer, minimum: 0, maximum: 100}

    Bed:
      type: object
      properties:
        id: {type: string, example: icu/3}
        spo2: {type: number, description: As in `reading`.}
        pulse_rate: {type: number, description: As in `reading`.}
        status: {$ref: "#/components/schemas/Status"}
        alarms: {type: array, items: {$ref: "#/components/schemas/Alarm"}}
        reading: {$ref: "#/components/schemas/Reading"}
        monitoring: {type: string, enum: [idle, active, standby]}
        standby_until: {$ref: "#/components/schemas/Time"}
        stay: {$ref: "#/components/schemas/Stay"}
        settings: {$ref: "#/components/schemas/Settings"}
        source: {$ref: "#/components/schemas/Source"}
        sensor: {$ref: "#/components/schemas/SensorRecord"}
        processor: {type: string}
        connected: {type: boolean}
        claim: {type: string}

    Patient:
      type: object
      description: With an id, a name or both.
      properties: {id: {type: string, maxLength: 64}, name: {type: string, maxLength: 200}}

    Stay:
      type: object
      properties:
        id: {type: string}
        bed: {type: string}
        patient: {$ref: "#/components/schemas/Patient"}
        start: {$ref: "#/components/schemas/Time"}
        end: {$ref: "#/components/schemas/Time"}

    Settings:
      type: object
      properties:
        profile: {$ref: "#/components/schemas/Profile"}
        desaturation_limit: {type: number}
        spo2_low_limit: {type: number}
        spo2_high_limit: {type: number, description: 0 is off.}
        pulse_low_limit: {type: number}
        pulse_high_limit: {type: number}
        desaturation_delay_s: {type: integer}
        spo2_delay_s: {type: integer}
        pulse_delay_s: {type: integer}
        depth_time: {type: integer, enum: [0, 10, 25, 50, 100], description: It replaces spo2_delay_s; 0 is off.}
        dips_per_hour: {type: integer, description: 0 is off.}
        averaging_s: {type: integer, minimum: 2, maximum: 16}
        sensitivity: {type: string, enum: [normal, high]}
        normal_floor: {type: number}
        high_floor: {type: number}

    Alarm:
      type: object
      properties:
        id: {type: string}
        revision: {type: integer}
        bed: {type: string, description: Empty for a fault of the whole system.}
        kind:
          type: string
          enum: [desaturation, pulse_lost, spo2_low, spo2_high, pulse_low, pulse_high, repeated_dips,
                 probe_off, poor_signal, sensor_fault, bed_offline, system_fault]
        state:
          type: string
          enum: [raised, escalated, acknowledged, latched, cleared]
          description: Sound for raised, escalated and latched.
        priority: {type: string, enum: [low, medium, high]}
        technical: {type: boolean}
        onset: {$ref: "#/components/schemas/Time"}
        time: {$ref: "#/components/schemas/Time"}
        message: {type: string}
        reason: {$ref: "#/components/schemas/Reason"}
        value: {type: number}
        limit: {type: number}
        acknowledged_by: {type: string}
        acknowledged_at: {$ref: "#/components/schemas/Time"}
        from_backlog: {type: boolean}
        stay_id: {type: string}

    Period:
      type: object
      description: As the server resolved it.
      properties:
        bed: {type: string}
        stay_id: {type: string}
        start: {$ref: "#/components/schemas/Time"}
        end: {$ref: "#/components/schemas/Time"}

    TrendPoint:
      type: object
      description: For a step over 1 s, `reading` has the step's start and its lowest values.
      properties:
        reading: {$ref: "#/components/schemas/Reading"}
        highest_spo2: {type: number}
        highest_pulse_rate: {type: number}
        seconds_with_numbers: {type: integer}

    Summary:
      type: object
      properties:
        period: {$ref: "#/components/schemas/Period"}
        seconds_stored: {type: integer}
        seconds_with_numbers: {type: integer}
        seconds_probe_off: {type: integer}
        seconds_under_90: {type: integer}
        dips: {type: integer}
        dips_per_hour: {type: number}
        lowest_spo2: {type: number}
        mean_spo2: {type: number}
        lowest_pulse_rate: {type: number}
        mean_pulse_rate: {type: number}
        highest_pulse_rate: {type: number}

    Waveform:
      type: object
      properties:
        start: {$ref: "#/components/schemas/Time"}
        rate_hz: {type: number}
        full_scale: {type: number}
        channels:
          type: array
          items:
            type: object
            properties:
              name: {type: string, example: ir}
              values: {type: array, items: {type: number}, description: The converter's counts.}
              gain: {type: number, description: Counts for a unit of light. 0 means 1.}

    AuditEntry:
      type: object
      properties:
        time: {$ref: "#/components/schemas/Time"}
        actor: {type: string}
        bed: {type: string}
        action: {type: string, enum: [settings, acknowledge, admit, standby, resume, discharge, sensor_model]}
        subject: {type: string}
        old_value: {type: string}
        new_value: {type: string}

    SensorRecord:
      type: object
      description: SensorRecord of sensor.proto, which also has the calibration's fields.
      additionalProperties: true
      properties:
        model: {type: string}
        maker: {type: string}
        serial_number: {type: string}
        site: {type: string, enum: ["", finger, ear, foot, forehead]}
        geometry: {type: string, enum: ["", transmission, reflectance]}
        disposable: {type: boolean}
        expiry: {$ref: "#/components/schemas/Time"}
        note: {type: string}
        full_scale: {type: number}
        channels:
          type: array
          items: {type: object, properties: {name: {type: string}, wavelength_nm: {type: integer}}}
        calibration: {type: object, properties: {pieces: {type: array, items: {type: object}}}}

    SensorCatalogue:
      type: object
      properties:
        models:
          type: array
          items:
            type: object
            properties:
              defaults: {$ref: "#/components/schemas/SensorRecord"}
              resistor_bins: {type: array, items: {type: object}}
