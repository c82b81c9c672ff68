<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.2">
  <persistence-unit name="agency">
    <class>dev.larder.examples.dropin.Country</class>
    <properties>
      <property name="hibernate.cache.region.factory_class" value="jcache"/>
      <property name="hibernate.javax.cache.provider" value="org.ehcache.jsr107.EhcacheCachingProvider"/>
      <property name="hibernate.javax.cache.uri" value="ehcache.xml"/>
      <property name="hibernate.javax.cache.missing_cache_strategy" value="fail"/>
      <property name="hibernate.generate_statistics" value="true"/>

      <property name="jakarta.persistence.jdbc.url" value="jdbc:h2:mem:agency"/>
      <property name="jakarta.persistence.schema-generation.database.action" value="create"/>
      <property name="jakarta.persistence.sql-load-script-source" value="countries.sql"/>
    </properties>
  </persistence-unit>
</persistence>
