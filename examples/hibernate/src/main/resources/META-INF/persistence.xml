<?xml version="1.0" encoding="UTF-8"?>
<persistence xmlns="https://jakarta.ee/xml/ns/persistence" version="3.2">
  <persistence-unit name="library">
    <class>dev.larder.examples.hibernate.Author</class>
    <class>dev.larder.examples.hibernate.Book</class>
    <class>dev.larder.examples.hibernate.Branch</class>
    <class>dev.larder.examples.hibernate.Genre</class>
    <properties>
      <property name="hibernate.cache.region.factory_class" value="jcache"/>
      <property name="hibernate.javax.cache.missing_cache_strategy" value="create"/>
      <property name="hibernate.cache.use_query_cache" value="true"/>

      <property name="jakarta.persistence.jdbc.url" value="jdbc:h2:mem:library"/>
      <property name="jakarta.persistence.schema-generation.database.action" value="create"/>
      <property name="jakarta.persistence.sql-load-script-source" value="library.sql"/>
    </properties>
  </persistence-unit>
</persistence>
