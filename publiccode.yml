publiccodeYmlVersion: "0.4"
name: Pregresso
# Whoever publishes the code sets this address, and adds their own maintenance contacts and IPA code.
url: https://example.org/pregresso.git
platforms: [web, linux]
categories: [healthcare, digital-citizenship, compliance-management]
developmentStatus: beta
softwareType: standalone/web
intendedAudience:
  countries: [it]
  scope: [healthcare, government]

description:
  it:
    shortDescription: Raccoglie l'opposizione al caricamento del pregresso nel Fascicolo sanitario elettronico.
    longDescription: >-
      Pregresso permette a ogni assistito di opporsi al caricamento nel Fascicolo sanitario elettronico dei documenti
      precedenti al 19 maggio 2020, o di revocare l'opposizione, online o a uno sportello. Alla chiusura del periodo
      notifica le opposizioni alle regioni, pubblica una lista di blocco firmata e rifiuta i vecchi documenti di chi
      si è opposto. Non è un servizio ufficiale e non è stato provato con i sistemi nazionali reali.
    features:
      - Accesso con SPID, CIE, TS-CNS, tessera sanitaria o codice STP
      - Sportello per gli operatori di ASL e USMAF-SASN
      - Notifica alle regioni con TLS a mutua autenticazione
      - Lista di blocco firmata e controllo dei documenti
      - Monitoraggio e registro degli accessi
  en:
    shortDescription: Takes people's opposition to loading old documents into their Italian electronic health record.
    longDescription: >-
      Pregresso lets each patient oppose the loading of documents made before 19 May 2020 into their electronic health
      record, or revoke that opposition, online or at a counter. When the period closes it notifies the regions,
      publishes a signed block list, and refuses the old documents of those who opposed. It is not an official service
      and has not been tried against the real national systems.
    features:
      - Sign-in by SPID, CIE, TS-CNS, health card or STP code
      - A counter for ASL and USMAF-SASN operators
      - Notification of the regions over mutual TLS
      - A signed block list and a gate for documents
      - Monitoring and an access log

legal:
  license: EUPL-1.2
maintenance:
  type: none
localisation:
  localisationReady: true
  availableLanguages: [it, en, de, fr, sl, es, ro, sq, ar, bn, uk, zh]
dependsOn:
  open:
    - name: PostgreSQL
      versionMin: "15"
