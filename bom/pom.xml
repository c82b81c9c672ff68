<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.larder</groupId>
    <artifactId>larder-parent</artifactId>
    <version>0.1.0-SNAPSHOT</version>
  </parent>

  <artifactId>larder-bom</artifactId>
  <packaging>pom</packaging>
  <name>Larder bill of materials</name>
  <description>Keeps Larder's jars at one version, and leaves every other version to the application.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.larder</groupId>
        <artifactId>larder</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.larder</groupId>
        <artifactId>larder-disk</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.larder</groupId>
        <artifactId>larder-quarkus</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.larder</groupId>
        <artifactId>larder-quarkus-redis</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.larder</groupId>
        <artifactId>larder-quarkus-deployment</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.larder</groupId>
        <artifactId>larder-redis</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.larder</groupId>
        <artifactId>larder-spring-boot-starter</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>
</project>
