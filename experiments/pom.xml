<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
    <modelVersion>4.0.0</modelVersion>

    <parent>
        <groupId>org.backstop</groupId>
        <artifactId>backstop</artifactId>
        <version>2.0.0</version>
    </parent>

    <artifactId>backstop-experiments</artifactId>
    <description>The papers' experiments, the exact solvers and the planning benchmark</description>

    <dependencies>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-core</artifactId>
        </dependency>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-core</artifactId>
            <type>test-jar</type>
        </dependency>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-formats</artifactId>
            <version>${project.version}</version>
        </dependency>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-app-frr-multicast</artifactId>
            <version>${project.version}</version>
        </dependency>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-app-multicast-recovery</artifactId>
            <version>${project.version}</version>
        </dependency>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-app-pcount</artifactId>
            <version>${project.version}</version>
        </dependency>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-app-disaster-resilience</artifactId>
            <version>${project.version}</version>
        </dependency>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-app-detour-planning</artifactId>
            <version>${project.version}</version>
        </dependency>
        <dependency>
            <groupId>com.google.auto.service</groupId>
            <artifactId>auto-service-annotations</artifactId>
            <version>${auto-service.version}</version>
            <scope>provided</scope>
        </dependency>
        <dependency>
            <groupId>org.jgrapht</groupId>
            <artifactId>jgrapht-core</artifactId>
            <version>${jgrapht.version}</version>
        </dependency>
        <dependency>
            <groupId>org.apache.commons</groupId>
            <artifactId>commons-csv</artifactId>
        </dependency>
        <dependency>
            <groupId>com.google.ortools</groupId>
            <artifactId>ortools-java</artifactId>
            <version>9.10.4067</version>
        </dependency>
    </dependencies>
</project>
