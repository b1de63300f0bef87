<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
    <modelVersion>4.0.0</modelVersion>

    <parent>
        <groupId>org.backstop</groupId>
        <artifactId>backstop</artifactId>
        <version>2.0.0</version>
    </parent>

    <artifactId>backstop-app-detour-planning</artifactId>
    <packaging>bundle</packaging>
    <description>Crankback detours that fit the capacity of the links</description>

    <properties>
        <onos.app.name>org.backstop.detour-planning</onos.app.name>
        <onos.app.title>Backstop Detour Planning</onos.app.title>
        <onos.app.requires>org.backstop.core</onos.app.requires>
        <karaf.commands>org.backstop.detour.cli</karaf.commands>
    </properties>

    <dependencies>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-core</artifactId>
            <scope>provided</scope>
        </dependency>
        <dependency>
            <groupId>org.backstop</groupId>
            <artifactId>backstop-core</artifactId>
            <type>test-jar</type>
        </dependency>
    </dependencies>

    <build>
        <plugins>
            <plugin>
                <groupId>org.apache.felix</groupId>
                <artifactId>maven-bundle-plugin</artifactId>
            </plugin>
            <plugin>
                <groupId>org.onosproject</groupId>
                <artifactId>onos-maven-plugin</artifactId>
            </plugin>
        </plugins>
    </build>
</project>
