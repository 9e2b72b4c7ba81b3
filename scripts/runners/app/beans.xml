<beans xmlns:context="http://www.springframework.org/schema/context"
       xmlns:aop="http://www.springframework.org/schema/aop">
  <context:component-scan base-package="./scanned"/>
  <aop:aspectj-autoproxy/>
  <context:property-placeholder location="classpath:app.properties"/>
  <import resource="parts.yaml"/>
  <bean id="mailer" class="./mail.ts#SmtpMailer" lazy-init="true"/>
  <bean id="orders" class="./orders.ts#Orders" autowire="constructor" lazy-init="true"/>
  <bean id="ledger" class="./orders.ts#Ledger"/>
  <bean id="heartbeat" class="./orders.ts#Heartbeat" destroy-method="stop"/>
  <bean id="messageSource" class="org.springframework.context.support.ResourceBundleMessageSource">
    <property name="basename" value="app"/>
  </bean>
</beans>
