<?xml version="1.0" encoding="UTF-8"?>
<config xmlns="http://www.ehcache.org/v3" xmlns:jsr107="http://www.ehcache.org/v3/jsr107">
  <service>
    <jsr107:defaults default-template="small" enable-statistics="true"/>
  </service>

  <cache-template name="small">
    <expiry>
      <tti unit="minutes">30</tti>
    </expiry>
    <heap unit="entries">20</heap>
  </cache-template>

  <cache alias="countries">
    <expiry>
      <none/>
    </expiry>
    <heap>300</heap>
  </cache>

  <cache alias="quotes" uses-template="small">
    <key-type>java.lang.String</key-type>
    <value-type>dev.larder.examples.dropin.Quote</value-type>
  </cache>

  <cache alias="drafts" uses-template="small">
    <key-type>java.lang.Long</key-type>
    <value-type copier="org.ehcache.impl.copy.SerializingCopier">dev.larder.examples.dropin.Itinerary</value-type>
  </cache>

  <cache alias="offers" uses-template="small">
    <key-type>java.lang.String</key-type>
    <value-type>java.lang.String</value-type>
    <expiry>
      <ttl unit="millis">200</ttl>
    </expiry>
  </cache>
</config>
