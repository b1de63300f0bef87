<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
    <modelVersion>4.0.0</modelVersion>

    <parent>
        <groupId>org.backstop</groupId>
        <artifactId>backstop</artifactId>
        <version>2.0.0</version>
    </parent>

    <artifactId>backstop-app-live-live</artifactId>
    <packaging>bundle</packaging>
    <description>Sends every packet twice on disjoint ways, so that a failure loses none</description>

    <properties>
        <onos.app.name>org.backstop.live-live</onos.app.name>
        <onos.app.title>Backstop Live-Live</onos.app.title>
        <onos.app.requires>org.backstop.core</onos.app.requires>
        <karaf.commands>org.backstop.live.cli</karaf.commands>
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
        <dependency>
            <groupId>org.jgrapht</groupId>
            <artifactId>jgrapht-core</artifactId>
        </dependency>
    </dependencies>

    <build>
        <plugins>
            <plugin>
                <groupId>org.apache.felix</groupId>
                <artifactId>maven-bundle-plugin</artifactId>
                <configuration>
                    <instructions>
                        <Embed-Dependency>jgrapht-core,jheaps</Embed-Dependency>
                        <Embed-Transitive>true</Embed-Transitive>
                    </instructions>
                </configuration>
            </plugin>
            <plugin>
                <groupId>org.onosproject</groupId>
                <artifactId>onos-maven-plugin</artifactId>
            </plugin>
        </plugins>
    </build>
</project>
