<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:aop="http://www.springframework.org/schema/aop"
       xmlns:cache="http://www.springframework.org/schema/cache"
       xmlns:context="http://www.springframework.org/schema/context"
       xmlns:jdbc="http://www.springframework.org/schema/jdbc"
       xmlns:jpa="http://www.springframework.org/schema/data/jpa"
       xmlns:management="http://www.springframework.org/schema/management"
       xmlns:mvc="http://www.springframework.org/schema/mvc"
       xmlns:task="http://www.springframework.org/schema/task"
       xmlns:tx="http://www.springframework.org/schema/tx">

  <!-- Services and controllers are found by their decorators, and wired by their types. -->
  <context:component-scan base-package="./src"/>

  <!-- Data. The database itself depends on the profile: see the end. -->
  <jpa:repositories base-package="./src/repositories.ts"/>
  <tx:annotation-driven/>
  <bean id="transactionManager" class="beanwire/jpa#JpaTransactionManager" autowire="constructor"/>
  <bean id="jdbc" class="beanwire/jdbc#JdbcTemplate" autowire="constructor"/>
  <bean id="sampleData" class="./src/sample-data.ts#SampleData" autowire="constructor"/>

  <!-- The web -->
  <mvc:server host="${server.host:127.0.0.1}" port="${server.port:8080}"/>
  <mvc:annotation-driven/>
  <mvc:csrf/>
  <mvc:paging max-size="100"/>
  <mvc:resources mapping="/static/**" location="static" versioned="true"/>
  <mvc:view-resolvers>
    <mvc:eta location="views"/>
  </mvc:view-resolvers>

  <!-- Each visitor has one of these. The controller gets a proxy, which finds the right one. -->
  <bean id="recentOwners" class="./src/web/recent-owners.ts#RecentOwners" scope="session">
    <constructor-arg name="limit" value="4"/>
    <aop:scoped-proxy/>
  </bean>

  <!-- Two languages. The browser's is used until ?lang=de puts another in a cookie. -->
  <bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource">
    <property name="basename" value="./messages/messages"/>
    <property name="fallbackToSystemLocale" value="false"/>
  </bean>
  <bean id="localeResolver" class="beanwire/web#CookieLocaleResolver">
    <property name="supportedLocales" value="en, de"/>
  </bean>
  <mvc:interceptors>
    <bean class="beanwire/web#LocaleChangeInterceptor">
      <property name="paramName" value="lang"/>
    </bean>
  </mvc:interceptors>

  <!-- A class without decorators times the calls of all services, and reports on them. -->
  <bean id="timings" class="./src/timings.ts#Timings"/>
  <aop:config>
    <aop:aspect ref="timings" order="0">
      <aop:around method="measure" pointcut="execution(* ./src/services/*#*Service.*(..))"/>
    </aop:aspect>
  </aop:config>
  <mvc:route method="GET" path="/api/timings" ref="timings" handler="report"/>

  <cache:annotation-driven/>
  <cache:manager>
    <cache:cache name="vets" time-to-live="10m"/>
  </cache:manager>

  <!-- Old visits go each night. On PostgreSQL, a lock leaves that to one of the processes. -->
  <bean id="archive" class="./src/archive.ts#Archive" autowire="constructor">
    <property name="keepDays" value="${archive.keep-days:3650}"/>
  </bean>

  <!-- /health and more, on a port of their own, which is printed at the start. -->
  <management:server port="${management.port:0}"/>

  <!-- With no profile there is nothing to set up: a temporary SQLite database, and sessions in memory. -->
  <beans profile="!postgres">
    <jdbc:data-source url="${db.url:sqlite::memory:}"/>
    <jpa:entity-manager-factory entities="./src/model" schema="update"/>
    <task:scheduled-tasks>
      <task:scheduled ref="archive" method="purge" cron="${archive.cron:0 0 3 * * *}"/>
    </task:scheduled-tasks>
  </beans>

  <beans profile="postgres">
    <jdbc:data-source url="${db.url:postgres://localhost/petclinic}"/>
    <jdbc:initialize-database>
      <jdbc:script location="schema.postgres.sql"/>
    </jdbc:initialize-database>
    <jpa:entity-manager-factory entities="./src/model"/>
    <task:lock id="cluster" data-source="dataSource"/>
    <task:scheduled-tasks lock="cluster">
      <task:scheduled ref="archive" method="purge" cron="${archive.cron:0 0 3 * * *}"/>
    </task:scheduled-tasks>
  </beans>

  <beans profile="redis">
    <mvc:sessions redis="${redis.url:redis://localhost}" key-prefix="${redis.prefix:petclinic:}"
                  secret="${session.secret:}"/>
  </beans>
</beans>
