<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
    <modelVersion>4.0.0</modelVersion>

    <parent>
        <groupId>org.backstop</groupId>
        <artifactId>backstop</artifactId>
        <version>2.0.0</version>
    </parent>

    <artifactId>backstop-formats</artifactId>
    <description>Reads networks and traffic from files, and writes rules for Open vSwitch</description>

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
        <!-- No ONOS provides its API here, so it comes along. -->
        <dependency>
            <groupId>org.onosproject</groupId>
            <artifactId>onos-api</artifactId>
            <version>${onos.version}</version>
        </dependency>
        <dependency>
            <groupId>org.yaml</groupId>
            <artifactId>snakeyaml</artifactId>
            <version>2.4</version>
        </dependency>
        <dependency>
            <groupId>org.apache.commons</groupId>
            <artifactId>commons-csv</artifactId>
        </dependency>
        <dependency>
            <groupId>org.apache.commons</groupId>
            <artifactId>commons-text</artifactId>
            <version>1.10.0</version>
        </dependency>
    </dependencies>
</project>
