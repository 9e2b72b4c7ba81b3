<?xml version="1.0" encoding="UTF-8"?>
<beans xmlns="http://www.springframework.org/schema/beans"
       xmlns:aop="http://www.springframework.org/schema/aop"
       xmlns:context="http://www.springframework.org/schema/context">

  <context:component-scan base-package="./src"/>
  <aop:aspectj-autoproxy/>

  <!-- What varies from one library to the next stays in the document. -->
  <bean id="shelf" class="./src/shelf.ts#Shelf">
    <constructor-arg value="${shelf.titles:Emma, Middlemarch, Ulysses}"/>
  </bean>

  <bean id="visit" class="./src/visit.ts#Visit" autowire="constructor" run-method="borrow"/>
</beans>
